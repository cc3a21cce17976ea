import type { VNode } from "preact";
import { useState } from "preact/hooks";

interface Removals {
  /** A table's cell with the button that removes one item. `what` names its place, and `content` tells two of one place apart. */
  button(index: number, what: string, content?: string): VNode;
  /** For each item that was removed, a button that puts it back. */
  undoButtons: VNode[];
}

/** Lets a form's rows be removed without losing what was typed in them. */
export function useRemovals<T>(items: T[], setItems: (next: T[]) => void): Removals {
  // A position counts the removed items too, so that they go back in their old order whichever is put back first.
  const [removed, setRemoved] = useState<{ item: T; position: number; what: string }[]>([]);
  function remove(index: number, what: string): void {
    const gaps = removed.map(({ position }) => position).sort((a, b) => a - b);
    const position = gaps.reduce((at, gap) => (gap <= at ? at + 1 : at), index);
    setRemoved([...removed, { item: items[index] as T, position, what }]);
    setItems(items.toSpliced(index, 1));
  }
  function putBack(each: (typeof removed)[number]): void {
    const index = each.position - removed.filter(({ position }) => position < each.position).length;
    setRemoved(removed.filter((other) => other !== each));
    setItems(items.toSpliced(index, 0, each.item));
  }
  return {
    button: (index, what, content) => (
      <td>
        <button
          type="button"
          class="remove"
          aria-label={`Remove ${what}`}
          title="Remove"
          onClick={() => remove(index, content ? `${what} (${content})` : what)}
        >
          ×
        </button>
      </td>
    ),
    undoButtons: removed.map((each, turn) => (
      <button key={turn} type="button" class="link" onClick={() => putBack(each)}>
        Put back {each.what}
      </button>
    )),
  };
}
