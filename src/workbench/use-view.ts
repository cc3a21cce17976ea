/** Which view is shown. It is kept in the address, so that the browser's Back goes to the view before. */
import { useEffect, useState } from "preact/hooks";

const FRAGMENTS = {
  "Try a case": "#try",
  Rulebook: "#rulebook",
  Caseload: "#caseload",
  "Before and after": "#before-and-after",
};

export type View = keyof typeof FRAGMENTS;

/** Any other fragment is that of a chapter or an entry in the Rulebook. */
function viewInAddress(): View {
  const fragment = location.hash || FRAGMENTS["Try a case"];
  return (Object.keys(FRAGMENTS) as View[]).find((view) => FRAGMENTS[view] === fragment) ?? "Rulebook";
}

/** Where the reader was, kept with one step of the browser's history. */
interface ReadingPlace {
  scrollY: number;
  search: string | undefined;
}

/** Call it just before leaving, so that Back returns to the same spot. */
export function rememberPlace(search?: string): void {
  history.replaceState({ scrollY: window.scrollY, search } satisfies ReadingPlace, "");
}

/** `onStep` is told of each step back or forward. */
export function useHistorySteps(onStep: (place: ReadingPlace | null) => void): void {
  useEffect(() => {
    const follow = ({ state }: PopStateEvent): void => onStep(state);
    window.addEventListener("popstate", follow);
    return () => window.removeEventListener("popstate", follow);
  }, []);
}

export function useView(): [view: View, show: (next: View) => void] {
  const [view, setView] = useState(viewInAddress);
  const [returnedTo, setReturnedTo] = useState<ReadingPlace | null>(null);
  useHistorySteps((place) => {
    setView(viewInAddress());
    setReturnedTo(place && { ...place });
  });
  // The browser scrolls before the view is drawn, when the page may be too short.
  useEffect(() => {
    if (returnedTo) window.scrollTo(0, returnedTo.scrollY);
  }, [returnedTo]);

  function show(next: View): void {
    if (next !== viewInAddress()) {
      rememberPlace();
      history.pushState(null, "", FRAGMENTS[next]);
    }
    setView(next);
    window.scrollTo(0, 0);
  }
  return [view, show];
}
