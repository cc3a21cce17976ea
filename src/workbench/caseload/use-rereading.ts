import { useEffect } from "preact/hooks";
import { caseOfCaseloadRecord, type TrialCase, withTyped } from "../case";
import type { Draft } from "../draft/use-draft";
import { useAsync } from "../use-async";
import { describeRefusal, findRecords } from "./caseload-file";

/**
 * A record of a caseload is read with the columns of the rules. So when the rules change, the case is read from its file
 * again, and keeps the answer that the Caseload lists for it. Gives true until that is done.
 */
export function useRereading(tried: TrialCase, setTried: (next: TrialCase) => void, { base, ruleSet }: Draft): boolean {
  const { fromCaseload } = tried;
  const isStale = fromCaseload !== undefined && fromCaseload.source.ruleSet !== ruleSet;
  const { value, current } = useAsync(
    async (pause): Promise<Partial<TrialCase> | undefined> => {
      if (!fromCaseload || !isStale) return undefined;
      const source = { ...fromCaseload.source, base, ruleSet };
      try {
        const [found] = await findRecords(source, ({ position }) => position === fromCaseload.position, 1, pause);
        return found ? caseOfCaseloadRecord(found, source) : { fromCaseload: { ...fromCaseload, source } };
      } catch (error) {
        return { fromCaseload: { ...fromCaseload, source, refusal: describeRefusal(error, source.file) } };
      }
    },
    [fromCaseload, ruleSet],
  );
  useEffect(() => {
    if (!current || !value) return;
    const reread: TrialCase = { ...tried, ...value };
    setTried(Object.entries(tried.typed).reduce((each, [name, text]) => withTyped(each, name, text), reread));
  }, [current, value]);
  return isStale;
}
