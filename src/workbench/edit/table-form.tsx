import { Fragment, type VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { endOfMonth, isoDay, parseDay } from "../../calendar/days";
import type { TableJson } from "../../ruleset/format";
import { Grid } from "../components";
import {
  Box,
  type FormProps,
  Labelled,
  NEEDS_SOURCE,
  needsDateIn,
  needsDescription,
  orStandIn,
  parseTypedDate,
  parseTypedNumber,
  RowNotes,
  SourceCells,
  type SourceDraft,
  sourceDraft,
  sourceFor,
} from "./inputs";
import { faultsAt } from "./json-box";
import { useRemovals } from "./use-removals";

interface RowDraft {
  name: string;
  from: string;
  through: string;
  amounts: string[];
  each: string;
  source: SourceDraft;
}

const filledAmounts = (amounts: string[]): string[] =>
  amounts.slice(0, amounts.findLastIndex((amount) => amount.trim() !== "") + 1);

/** What a row's source is the source of. */
const figuresOf = ({ from, through, amounts, each }: Omit<RowDraft, "source">): unknown => [
  from,
  through,
  filledAmounts(amounts),
  each,
];

function isDollars(text: string): boolean {
  const number = parseTypedNumber(text);
  return typeof number === "number" && number >= 0;
}

/** The first cell of a row that cannot be read, by its row and column. */
function needsOfRow(
  { name, from, through, amounts, each }: RowDraft,
  index: number,
  rows: RowDraft[],
): string | undefined {
  if (name.trim() === "") return `Give row ${index + 1} a name.`;
  if (rows.findIndex((row) => row.name === name) < index) return `Two rows are called ${name}. Rename one.`;
  if (filledAmounts(amounts).length === 0) return `Fill in the amounts for ${name}.`;
  const cells = filledAmounts(amounts).map((text, size) => ({ column: `size ${size + 1}`, text }));
  if (each.trim() !== "") cells.push({ column: "Each more", text: each });
  const bad = cells.find(({ text }) => !isDollars(text));
  return (
    needsDateIn(`Row ${name}, From`, from) ??
    needsDateIn(`Row ${name}, Through`, through) ??
    (bad && `Row ${name}, ${bad.column}: write dollars, 0 or more.`)
  );
}

/** The year after the last row, with its figures left blank: last year's are never carried forward. */
function nextRow(last: RowDraft | undefined): RowDraft {
  const end = parseDay(parseTypedDate(last?.through ?? ""));
  const span =
    end === null ? { from: "", through: "" } : { from: isoDay(end + 1), through: isoDay(endOfMonth(end, 12)) };
  const name = last?.name.replace(/\d+(?=\D*$)|$/, (number) => String(Number(number) + 1)) ?? "Row 1";
  return {
    name,
    ...span,
    amounts: [],
    each: "",
    source: sourceDraft(last && { basis: last.source.basis, citation: "" }),
  };
}

export function TableForm({ start, faults, warnings, onChange }: FormProps<TableJson>): VNode {
  const [description, setDescription] = useState(start.description);
  const [rows, setRows] = useState(
    start.rows.map((row): RowDraft => {
      const cells = { ...row, amounts: row.amounts.map(String), each: String(row.eachAdditional ?? "") };
      return { ...cells, source: sourceDraft(row.source, figuresOf(cells)) };
    }),
  );
  const [width, setWidth] = useState(Math.max(1, ...rows.map(({ amounts }) => amounts.length)));
  const sizes = Array.from({ length: width }, (_, index) => index + 1);
  const headings = ["Row", "From", "Through", ...sizes, "Each more", "Basis", "Source"];
  const removals = useRemovals(rows, setRows);

  useLayoutEffect(() => {
    const written = rows.map(({ name, from, through, amounts, each, source }) => ({
      name,
      from: parseTypedDate(from),
      through: parseTypedDate(through),
      amounts: filledAmounts(amounts).map(parseTypedNumber),
      eachAdditional: each.trim() === "" ? undefined : parseTypedNumber(each),
      source: orStandIn(source),
    }));
    const lacksSource = rows.some(({ source }) => source.citation.trim() === "");
    const inRows = rows.length === 0 ? "Add a row." : rows.map(needsOfRow).find(Boolean);
    const needs = {
      unreadable: inRows ?? needsDescription(description),
      lacks: lacksSource ? NEEDS_SOURCE : undefined,
    };
    onChange({ ...start, description, rows: written }, needs);
  }, [description, rows]);

  return (
    <>
      <Labelled label="Description" size="long" value={description} onInput={setDescription} />
      <Grid label="Rows to edit" headings={headings}>
        {rows.map((row, index) => {
          const set = (changes: Partial<RowDraft>): void => setRows(rows.with(index, { ...row, ...changes }));
          const setValue = (changes: Partial<RowDraft>): void =>
            set({ ...changes, source: sourceFor(figuresOf({ ...row, ...changes }), row.source) });
          return (
            <Fragment key={index}>
              <tr>
                <td>
                  <Box
                    label={`Name of row ${index + 1}`}
                    size="name"
                    value={row.name}
                    onInput={(name) => set({ name })}
                  />
                </td>
                {(["from", "through"] as const).map((key) => (
                  <td key={key}>
                    <Box
                      label={`${row.name} ${key}`}
                      size="date"
                      hint="YYYY-MM-DD"
                      value={row[key]}
                      isInvalid={
                        needsDateIn(key, row[key]) !== undefined || faultsAt(["rows", index, key], faults).length > 0
                      }
                      onInput={(day) => setValue({ [key]: day })}
                    />
                  </td>
                ))}
                {sizes.map((size) => (
                  <td key={size}>
                    <Box
                      label={`${row.name} for ${size}`}
                      size="figure"
                      value={row.amounts[size - 1] ?? ""}
                      isInvalid={size <= filledAmounts(row.amounts).length && !isDollars(row.amounts[size - 1] ?? "")}
                      onInput={(amount) =>
                        setValue({
                          amounts: sizes.map((each) => (each === size ? amount : (row.amounts[each - 1] ?? ""))),
                        })
                      }
                    />
                  </td>
                ))}
                <td>
                  <Box
                    label={`${row.name} for each more`}
                    size="figure"
                    value={row.each}
                    isInvalid={row.each.trim() !== "" && !isDollars(row.each)}
                    onInput={(each) => setValue({ each })}
                  />
                </td>
                <SourceCells of={row.name} source={row.source} onChange={(source) => set({ source })} />
                {removals.button(index, row.name)}
              </tr>
              <RowNotes notes={faultsAt(["rows", index], [...faults, ...warnings])} columns={headings.length} />
            </Fragment>
          );
        })}
      </Grid>
      <div class="row">
        <button type="button" onClick={() => setRows([...rows, nextRow(rows.at(-1))])}>
          Add a row
        </button>
        <button type="button" onClick={() => setWidth(width + 1)}>
          Add a size
        </button>
        {removals.undoButtons}
      </div>
    </>
  );
}
