/** The change memo: one printable page with no script, for those who approve a change. */

import type { VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { remarksOn, type Standing } from "../../analysis/check/check";
import { describeMonths } from "../../analysis/diff/month-counts";
import { type Overview, overviewOf, type Point } from "../../analysis/diff/overview";
import { entryLabel } from "../../explain/entries";
import { capitalize, pluralize } from "../../support/text";
import { OverviewSections } from "../../workbench/effects";
import { cautionsOf } from "./cautions";
import { Changes } from "./changes";
import { htmlInWords } from "./code-names";
import { Fixtures } from "./fixtures";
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

function Guarantees({ check, emptyBefore, now }: MemoData): VNode {
  const shown = check.standings.filter(
    ({ guarantee, isEmpty }) => !(isEmpty && emptyBefore.includes(guarantee.json.name)),
  );
  return (
    <>
      <p class="quiet">
        "Proved" means that it holds for every valid record.
        {shown.some(({ verdict }) => verdict === "searched" || verdict === "undecided") &&
          ` "Only searched" means that none of ${pluralize(check.tried, "made-up record")} broke it, though another may.`}
      </p>
      <ul class="titles">
        {shown.map((standing) => {
          const { name, description, source } = standing.guarantee.json;
          return (
            <li key={name} class={standing.verdict}>
              <strong>{VERDICT_WORDS[standing.verdict]}.</strong> {description}{" "}
              {remarksOn(standing, (name) => entryLabel({ section: "exemptions", name }, now.ruleSet)).map((remark) => (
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

interface Props {
  data: MemoData;
  overview: Overview;
  points: Point[];
  style: string;
}

function Memo({ data, overview, points, style }: Props): VNode {
  const months = data.caseload?.months;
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
          <OverviewSections overview={overview} points={points} Heading="h2" />
          <dl class="summary">
            <dt>Old rules</dt>
            <Rules {...data.old} />
            <dt>New rules</dt>
            <Rules {...data.now} />
            <dt>Histories</dt>
            <dd>
              {months
                ? describeMonths(months)
                : "Not compared. A history is one source's changes in sequence, and sets what a month is paid on."}
            </dd>
          </dl>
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
  const { old, now, search, caseload } = data;
  const overview = overviewOf({
    old: old.ruleSet,
    now: now.ruleSet,
    tallies: [search.effects],
    proof: search.proof,
    caseload: caseload && { ...caseload, effects: caseload.counts.effects },
  });
  const points = cautionsOf(data, overview.points);
  const page = renderToString(<Memo data={data} overview={overview} points={points} style={style} />);
  const html = `<!doctype html>\n${htmlInWords(page, now.ruleSet, old.ruleSet)}\n`;
  return { html, pointCount: overview.losses.found.length + points.length };
}
