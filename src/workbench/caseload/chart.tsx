import type { VNode } from "preact";
import { withCommas } from "../../support/text";
import { Card, FirstFew } from "../components";

const BARS_SHOWN = 12;

interface Props {
  title: string;
  counts: Record<string, number>;
  /** Months go by name, the latest first; all else from the largest. */
  byName?: boolean;
  labelOf?: ((name: string) => string) | undefined;
  picked: string | undefined;
  onPick(name: string): void;
}

/** One bar for each count. Each is a button that lists its records. */
export function Chart({ title, counts, byName, labelOf, picked, onPick }: Props): VNode | null {
  const bars = Object.entries(counts).sort(([a, first], [b, second]) => (byName ? b.localeCompare(a) : second - first));
  const largest = Math.max(...Object.values(counts));
  if (bars.length === 0) return null;
  return (
    <Card title={title} kind="chart">
      <FirstFew items={bars} count={BARS_SHOWN}>
        {([name, count]) => (
          <button type="button" class="count" aria-pressed={name === picked} onClick={() => onPick(name)}>
            <span>{labelOf?.(name) ?? name.replace("->", "→")}</span> <span class="figure">{withCommas(count)}</span>
            <span class="length" style={{ width: `${(100 * count) / largest}%` }} />
          </button>
        )}
      </FirstFew>
    </Card>
  );
}
