/** Who loses, who gains and what is newly decided, as the page and the memo show it. */

import type { VNode } from "preact";
import { type Overview, type Point, sectionsOf } from "../analysis/diff/overview";

interface Props {
  overview: Overview;
  points: Point[];
  Heading: "h2" | "h3";
}

export function OverviewSections({ overview, points, Heading }: Props): VNode {
  return (
    <>
      {sectionsOf(overview).map(({ heading, found, rest }) => (
        <div key={heading} class="who">
          <Heading>{heading}</Heading>
          {found.length > 0 && (
            <ul class="effects">
              {found.map(({ text }) => (
                <li key={text}>{text}</li>
              ))}
            </ul>
          )}
          {rest && <p class={found.length > 0 ? "quiet" : undefined}>{rest}</p>}
        </div>
      ))}
      {points.length > 0 && (
        <div>
          <Heading>Before you sign</Heading>
          <ul class="cautions">
            {points.map(({ heading, text }) => (
              <li key={text}>
                <strong>{heading}.</strong> {text}
              </li>
            ))}
          </ul>
        </div>
      )}
    </>
  );
}
