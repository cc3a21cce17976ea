/** Changes of rules whose effects on households are known. */
import { leaf, rule, SOURCE } from "./rules";

export const FIFTEEN_DAYS = {
  extends: "default",
  description: "Our mail is slow.",
  parameters: { noticeDays: { value: 15, source: SOURCE } },
};

/** From October 2027, a drop of up to $125 needs no proof. */
export const SMALL_DROP = {
  extends: "calfresh-2026",
  parameters: { smallDrop: { on: "reportDate", addValues: [{ from: "2027-10-01", value: 125, source: SOURCE }] } },
};

/** From 2028, some agency data counts from its begin date, with an overissuance. It breaks no guarantee. */
export const BACKDATED = {
  extends: "calfresh-2026",
  rules: [
    rule(
      "cf-agency-other",
      645,
      [
        ...["calFresh", "negative", "knownToCounty"].map((condition) => ({ condition })),
        leaf("changeReason", "equal", "Other"),
        leaf("reportDate", "onOrAfter", "2028-01-01"),
      ],
      {
        type: "applied",
        params: {
          applyDate: { fact: "beginDate" },
          applyReason: "Mid Period - Agency Verified",
          overissuanceAllowed: true,
        },
      },
    ),
  ],
};
