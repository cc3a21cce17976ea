/** Any entry of a rule set in its sentence form: in the Rulebook, and beside the editor. */
import type { ComponentChildren, VNode } from "preact";
import { describeJsonValue, describeValueScope } from "../../explain/entries";
import { describeEvent } from "../../explain/formulas";
import type { EntryJson, Section } from "../../ruleset/format";
import { effectiveEntry } from "../../ruleset/merge/definition";
import { type Exemption, factNamed, type Guarantee, type RuleSet } from "../../ruleset/model";
import { hasDatedValue } from "../../ruleset/resolve/parameters";
import { capitalize, withCommas } from "../../support/text";
import { Cited, Grid } from "../components";
import { Conditions, Derivation } from "./sentences";

interface Body {
  title?: string;
  /** Whether its name is shown beside a title that is something else. */
  showsName?: boolean;
  tag?: string;
  children?: ComponentChildren;
}

type Bodies = { [S in Section]: (json: EntryJson[S], name: string, ruleSet: RuleSet) => Body };

const KIND_WORDS = {
  date: "A date",
  month: "A month",
  money: "Dollars",
  count: "A whole number",
  boolean: "Yes or no",
  text: "Text",
  id: "Text",
};

function Halves({ parts }: { parts: [heading: string, ComponentChildren][] }): VNode {
  return (
    <div class="halves">
      {parts.map(
        ([heading, children]) =>
          children && (
            <div key={heading}>
              <h4>{heading}</h4>
              {children}
            </div>
          ),
      )}
    </div>
  );
}

const ruleBody: Bodies["rules"] = (json, _name, { rules, warnings }) => {
  const rule = [...rules, ...warnings].find((each) => each.json === json);
  const outcome = rule ? describeEvent(rule).map((sentence) => <li key={sentence}>{sentence}</li>) : [];
  const children = (
    <Halves
      parts={[
        ["When", rule && <Conditions when={rule.when} />],
        ["Then", outcome.length > 0 && <ul>{outcome}</ul>],
      ]}
    />
  );
  return { title: json.description, showsName: true, tag: `priority ${json.priority}`, children };
};

function Named({ entries }: { entries: readonly (Guarantee | Exemption)[] }): VNode {
  return (
    <ul>
      {entries.map(({ json }) => (
        <li key={json.name}>{json.description}</li>
      ))}
    </ul>
  );
}

const Also = ({ spellings = [] }: { spellings?: readonly string[] }): VNode | null =>
  spellings.length > 0 ? <p class="quiet">Also written: {spellings.join("; ")}.</p> : null;

const termBody: Bodies["programs"] = ({ spellings }, name) => ({
  title: name,
  children: <Also spellings={spellings} />,
});

function declaredBody(
  json: EntryJson["fields"] & Pick<EntryJson["results"], "labels">,
  codes: readonly string[] | undefined,
): Body {
  const labels = Object.entries(json.labels ?? {}).map(([value, label]) => `${value} as "${label}"`);
  const children = (
    <>
      <p class="quiet">
        {codes ? `One of: ${codes.join("; ")}` : KIND_WORDS[json.type]}.{json.required && " Required."}
      </p>
      {labels.length > 0 && <p class="quiet">It shows {labels.join("; ")}.</p>}
      <Also spellings={json.spellings} />
    </>
  );
  return { title: capitalize(json.label), showsName: true, children };
}

function TableRows({ name, table: { rows } }: { name: string; table: EntryJson["tables"] }): VNode {
  const sizes = Array.from({ length: Math.max(...rows.map(({ amounts }) => amounts.length)) }, (_, index) => index + 1);
  const figure = (amount: number | undefined): string => (amount === undefined ? "" : withCommas(amount));
  return (
    <Grid label={`Rows of ${name}`} headings={["Row", "Dates", ...sizes, "Each more", "Source"]}>
      {rows.map((row) => (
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
    </Grid>
  );
}

const BODIES: Bodies = {
  rules: ruleBody,
  warnings: ruleBody,
  programs: termBody,
  changeReasons: termBody,
  applyReasons: termBody,
  guarantees(json, _name, { guarantees }) {
    const { when, require, exemptions = [] } = guarantees.find((each) => each.json === json) ?? {};
    const children = (
      <Halves
        parts={[
          ["When", when && <Conditions when={when} />],
          ["It must be that", require && <Conditions when={require} />],
          ["Except", exemptions.length > 0 && <Named entries={exemptions} />],
        ]}
      />
    );
    return { title: json.description, showsName: true, children };
  },
  exemptions(json, _name, { exemptions, guarantees }) {
    const exemption = exemptions.find((each) => each.json === json);
    const lifted = guarantees.filter((guarantee) => exemption && guarantee.exemptions.includes(exemption));
    const children = (
      <Halves
        parts={[
          ["When", exemption && <Conditions when={exemption.when} />],
          ["These guarantees need not hold", <Named key="lifted" entries={lifted} />],
        ]}
      />
    );
    return { title: json.description, showsName: true, children };
  },
  conditions(_, name, { conditions }) {
    const when = conditions.get(name);
    return { title: name, children: when && <Conditions when={when} /> };
  },
  facts: ({ label }, name, ruleSet) => ({
    title: capitalize(label),
    showsName: true,
    children: <Derivation fact={factNamed(ruleSet, name)} />,
  }),
  parameters(json, name, ruleSet) {
    if (!json.values) return { title: `${name}: ${describeJsonValue(json.value)}` };
    const values = json.values.map((each, index) => (
      <li key={index}>
        {describeValueScope(ruleSet, each)}: <strong>{describeJsonValue(each.value)}</strong>
        <Cited source={each.source} />
      </li>
    ));
    const tag = hasDatedValue(json) ? `by ${json.on ?? "the benefit month"}` : "by case";
    return {
      title: name,
      tag,
      children: (
        <>
          <ul>{values}</ul>
          <p class="quiet">Of the values that fit a record, the last holds.</p>
        </>
      ),
    };
  },
  tables: (table, name) => ({ title: name, children: <TableRows name={name} table={table} /> }),
  fields: (json, name, { fields }) => declaredBody(json, fields.find((each) => each.name === name)?.choices?.codes),
  results: (json, name, { results }) => declaredBody(json, results.find((each) => each.name === name)?.choices?.codes),
};

export function EntryBody<S extends Section>({
  ruleSet,
  section,
  name,
  called,
}: {
  ruleSet: RuleSet;
  section: S;
  name: string;
  /** What a title calls it, for a reader who is not shown its name. */
  called?: string;
}): VNode | null {
  const json = effectiveEntry(ruleSet.definition, section, name);
  if (!json) return null;
  const { title, showsName, tag: detail, children } = BODIES[section](json, name, ruleSet);
  const tag = [showsName && called === undefined && name, detail].filter(Boolean).join(", ");
  return (
    <>
      <h3>
        {called && title?.startsWith(name) ? called + title.slice(name.length) : title} {tag && <code>{tag}</code>}
      </h3>
      {title !== json.description && <p>{json.description}</p>}
      {children}
      <Cited source={json.source} />
    </>
  );
}
