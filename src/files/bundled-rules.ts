import type { RuleFiles } from "../ruleset/format";

/** The shipped rule sets by name, for a host that bundles the library and leaves rules/ behind. The build fills it in. */
export const BUNDLED_RULES = new Map<string, RuleFiles>();
