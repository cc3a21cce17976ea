/** The change memo: one printable page with no script, for those who approve a change. */

import type { VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { remarksOn, type Standing } from "../../analysis/check/check";
import { capitalize, pluralize } from "../../support/text";
import { hasFailed } from "../../testing/fixtures";
import { type Caution, cautionsOf } from "./cautions";
import { Changes } from "./changes";
import type { MemoData, NamedRules } from "./memo-data";
import { describeWhoMoves, Moves } from "./moves";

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
    <dl class="summary">
      <dt>Old rules</dt>
      <Rules {...data.old} />
      <dt>New rules</dt>
      <Rules {...data.now} />
      <dt>Whose results change</dt>
      <dd>{describeWhoMoves(data)}</dd>
      <dt>Before you sign</dt>
      <dd>
        {cautions.length === 0 ? (
          "Nothing stands out. Every guarantee is proved, apart from any exemptions that are listed with it. Every fixture (test case) passes, and each change has a source."
        ) : (
          <ul class="cautions">
            {cautions.map(({ heading, text }) => (
              <li key={text}>
                <strong>{heading}.</strong> {text}
              </li>
            ))}
          </ul>
        )}
      </dd>
    </dl>
  );
}

function Guarantees({ check }: Pick<MemoData, "check">): VNode {
  return (
    <>
      <p class="quiet">
        "Proved" means that no valid record can break it. "Only searched" means that none of{" "}
        {pluralize(check.tried, "made-up record")} did.
      </p>
      <table class="guarantees">
        <tbody>
          {check.standings.map((standing) => {
            const { name, description, source } = standing.guarantee.json;
            return (
              <tr key={name} class={standing.verdict}>
                <th scope="row">{VERDICT_WORDS[standing.verdict]}</th>
                <td>
                  {description}{" "}
                  {remarksOn(standing).map((remark) => (
                    <strong key={remark}>{capitalize(remark)}. </strong>
                  ))}
                  <span class="quiet">
                    {source.citation} <code>{name}</code>
                  </span>
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
    </>
  );
}

function Fixtures({ fixtures: { runs, dropped, replaced } }: Pick<MemoData, "fixtures">): VNode {
  const failed = runs.filter(hasFailed).map(({ fixture }) => fixture.title);
  const lists = { Failing: failed, Rewritten: replaced, "No longer run": dropped };
  return (
    <>
      <p>
        A fixture is a test case: one record, and the answer that it should get. Under the new rules,{" "}
        {runs.length - failed.length} of {runs.length} pass.
      </p>
      {Object.entries(lists).map(
        ([heading, titles]) =>
          titles.length > 0 && (
            <div key={heading}>
              <h3>{heading}</h3>
              <ul class="titles">
                {titles.map((title) => (
                  <li key={title}>{title}</li>
                ))}
              </ul>
            </div>
          ),
      )}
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
          <Summary data={data} cautions={cautions} />
          <p class="signature">
            <span>Approved by</span> <span>Date</span>
          </p>
          <h2>What changes</h2>
          <Changes old={data.old.ruleSet} now={data.now.ruleSet} />
          <h2>Who moves</h2>
          <Moves data={data} />
          <h2>Guarantees under the new rules</h2>
          <Guarantees check={data.check} />
          <h2>Fixtures</h2>
          <Fixtures fixtures={data.fixtures} />
          <p class="quiet">
            Made by edbc-apply-date {data.version}. The code after a rule set's name is its hash, which changes with any
            edit to the rules.
          </p>
        </main>
      </body>
    </html>
  );
}

/** `style` is the package's own style sheet. All other text is escaped. */
export function renderMemo(data: MemoData, style: string): { html: string; cautionCount: number } {
  const cautions = cautionsOf(data);
  const html = `<!doctype html>\n${renderToString(<Memo data={data} cautions={cautions} style={style} />)}\n`;
  return { html, cautionCount: cautions.length };
}
