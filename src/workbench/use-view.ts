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

export function useView(): [view: View, show: (next: View) => void] {
  const [view, setView] = useState(viewInAddress);
  useEffect(() => {
    const follow = (): void => setView(viewInAddress());
    window.addEventListener("popstate", follow);
    return () => window.removeEventListener("popstate", follow);
  }, []);

  function show(next: View): void {
    if (next !== viewInAddress()) history.pushState(null, "", FRAGMENTS[next]);
    setView(next);
    window.scrollTo(0, 0);
  }
  return [view, show];
}
