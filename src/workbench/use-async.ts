import { useEffect, useState } from "preact/hooks";

const SLICE_MS = 30;

class Outdated extends Error {}

/** Lets the page draw. It throws once the inputs have changed, which ends the work. */
type Pause = () => Promise<void>;

/** The last value that `work` gave, and whether it belongs to the present inputs. */
export function useAsync<T>(
  work: (pause: Pause) => Promise<T>,
  inputs: unknown[],
  delay = 0,
): { value: T | undefined; current: boolean } {
  const [done, setDone] = useState<{ value: T; inputs: unknown[] }>();
  useEffect(() => {
    let outdated = false;
    let resumed = performance.now();
    const wait = async (ms: number): Promise<void> => {
      await new Promise((resume) => setTimeout(resume, ms));
      resumed = performance.now();
      if (outdated) throw new Outdated();
    };
    const pause: Pause = async () => (performance.now() - resumed > SLICE_MS ? wait(0) : undefined);
    (delay > 0 ? wait(delay) : Promise.resolve())
      .then(() => work(pause))
      .then(
        (value) => outdated || setDone({ value, inputs }),
        (error) => {
          if (!(error instanceof Outdated)) throw error;
        },
      );
    return () => {
      outdated = true;
    };
  }, inputs);
  return { value: done?.value, current: done?.inputs.every((input, index) => input === inputs[index]) ?? false };
}
