/** The rulebook's look-up part: parameters, tables, and the facts that rules read. */
import type { VNode } from "preact";
import type { TableJson } from "../../ruleset/format";
import { factsForResult, type RuleSet } from "../../ruleset/model";
import { capitalized, withCommas } from "../../support/text";
import { Card, Cited, Wide } from "../parts";
import { Derivation } from "./sentences";

function DatedTable({ name, table }: { name: string; table: TableJson }): VNode {
  const sizes = Array.from(
    { length: Math.max(...table.rows.map(({ amounts }) => amounts.length)) },
    (_, index) => index + 1,
  );
  const figure = (amount: number | undefined): string => (amount === undefined ? "" : withCommas(amount));
  return (
    <Card title={`Table: ${name}`}>
      <p>{table.description}</p>
      <Wide label={`Rows of ${name}`}>
        <table>
          <thead>
            <tr>
              {["Row", "Dates", ...sizes, "Each more", "Source"].map((heading) => (
                <th key={heading} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.rows.map((row) => (
              <tr key={row.from}>
                <th scope="row">{row.name}</th>
                <td>
                  <span class="whole">{row.from}</span> <span class="whole">to {row.through}</span>
                </td>
                {sizes.map((size) => (
                  <td key={size}>{figure(row.amounts[size - 1])}</td>
                ))}
                <td>{figure(row.eachAdditional)}</td>
                <td class="source">
                  <Cited source={row.source} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </Wide>
    </Card>
  );
}

export function Reference({ ruleSet }: { ruleSet: RuleSet }): VNode {
  const { parameters, tables, facts } = ruleSet.definition;
  const read = factsForResult(ruleSet);
  return (
    <>
      <Card title="Parameters">
        {[...parameters].map(([name, { description, value, source }]) => (
          <article key={name} class="entry">
            <h3>
              {name}: {JSON.stringify(value)}
            </h3>
            <p>{description}</p>
            <Cited source={source} />
          </article>
        ))}
      </Card>
      {[...tables].map(([name, table]) => (
        <DatedTable key={name} name={name} table={table} />
      ))}
      <Card title="Facts that are worked out">
        {ruleSet.facts
          .filter((fact) => fact.origin === "derived" && read.has(fact))
          .map((fact) => (
            <article key={fact.name} class="entry">
              <h3>
                {capitalized(fact.label)} <code>{fact.name}</code>
              </h3>
              <p>{facts.get(fact.name)?.description}</p>
              <Derivation fact={fact} />
              <Cited source={facts.get(fact.name)?.source} />
            </article>
          ))}
      </Card>
    </>
  );
}
