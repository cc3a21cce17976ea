/** The change memo: one printable page with no script, for those who approve a change. */

import type { VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { remarksOn, type Standing } from "../../analysis/check/check";
import { capitalize, pluralize } from "../../support/text";
import { type Caution, cautionsOf } from "./cautions";
import { Changes } from "./changes";
import { Fixtures } from "./fixtures";
import { LosersAndGainers, lossesOf } from "./losers";
import type { MemoData, NamedRules } from "./memo-data";
import { Moves } from "./moves";

const VERDICT_WORDS: Record<Standing["verdict"], string> = {
  proved: "Proved",
  searched: "Only searched",
  undecided: "Only searched: the proof did not finish",
  broken: "BROKEN",
};

function Rules({ name, bases, ruleSet }: NamedRules): VNode {
  return (
    <dd>
      {name} <code>{ruleSet.hash}</code>
      {bases && `, which extends ${bases}`}
    </dd>
  );
}

function Summary({ data, cautions }: { data: MemoData; cautions: Caution[] }): VNode {
  return (
    <>
      {cautions.length > 0 && (
        <>
          <h2>Before you sign</h2>
          <ul class="cautions">
            {cautions.map(({ heading, text }) => (
              <li key={text}>
                <strong>{heading}.</strong> {text}
              </li>
            ))}
          </ul>
        </>
      )}
      <dl class="summary">
        <dt>Old rules</dt>
        <Rules {...data.old} />
        <dt>New rules</dt>
        <Rules {...data.now} />
      </dl>
    </>
  );
}

function Guarantees({ check, emptyBefore }: MemoData): VNode {
  const shown = check.standings.filter(
    ({ guarantee, isEmpty }) => !(isEmpty && emptyBefore.includes(guarantee.json.name)),
  );
  return (
    <>
      <p class="quiet">
        "Proved" means that no valid record can break it.
        {shown.some(({ verdict }) => verdict === "searched" || verdict === "undecided") &&
          ` "Only searched" means that none of ${pluralize(check.tried, "made-up record")} did.`}
      </p>
      <ul class="titles">
        {shown.map((standing) => {
          const { name, description, source } = standing.guarantee.json;
          return (
            <li key={name} class={standing.verdict}>
              <strong>{VERDICT_WORDS[standing.verdict]}.</strong> {description}{" "}
              {remarksOn(standing).map((remark) => (
                <strong key={remark}>{capitalize(remark)}. </strong>
              ))}
              {standing.verdict !== "proved" && <span class="quiet">{source.citation}</span>}
            </li>
          );
        })}
      </ul>
    </>
  );
}

function Memo({ data, cautions, style }: { data: MemoData; cautions: Caution[]; style: string }): VNode {
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; img-src data:"
        />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <link rel="icon" href="data:," />
        <title>{`Change memo: ${data.now.name}`}</title>
        <style dangerouslySetInnerHTML={{ __html: style }} />
      </head>
      <body>
        <main>
          <h1>Change memo: Apply Date rules</h1>
          {data.descriptions.toReversed().map((text) => (
            <p key={text} class="purpose">
              {text}
            </p>
          ))}
          <LosersAndGainers data={data} />
          <Summary data={data} cautions={cautions} />
          <h2>What changes</h2>
          <Changes old={data.old.ruleSet} now={data.now.ruleSet} outrankedBy={data.check.outrankedBy} />
          <h2>Who moves</h2>
          <Moves data={data} />
          <h2>Guarantees under the new rules</h2>
          <Guarantees {...data} />
          <h2>Fixtures</h2>
          <Fixtures data={data} />
          <p class="quiet">
            Made by edbc-apply-date {data.version}. The code after a rule set's name is its hash, which changes with any
            edit to the rules.
          </p>
          <p class="signature">
            <span>Approved by</span> <span>Date</span>
          </p>
        </main>
      </body>
    </html>
  );
}

/** `style` is the package's own style sheet. All other text is escaped. */
export function renderMemo(data: MemoData, style: string): { html: string; pointCount: number } {
  const cautions = cautionsOf(data);
  const html = `<!doctype html>\n${renderToString(<Memo data={data} cautions={cautions} style={style} />)}\n`;
  return { html, pointCount: lossesOf(data).length + cautions.length };
}
