import type { Target } from "../edit/attempt";

/** The id of an entry's element, or of the editor for a new one. */
export function idOf({ section, name, above }: Target): string {
  if (name !== undefined) return `${section}-${encodeURIComponent(name)}`;
  return above === undefined ? `new-${section}` : `new-above-${encodeURIComponent(above)}`;
}

/** The id of the button that opens its editor. */
export const buttonIdOf = (target: Target): string => `edit-${idOf(target)}`;
