/** The public types of `edbc-apply-date/testing`. */

/** What `fixtureTests` takes. Name one, and the other is taken from beside it. With neither, the working folder is tried. */
export interface FixtureTestOptions {
  /** The path of a fixture file, a folder of them, a variant, or a folder from `init`. */
  fixtures?: string | undefined;
  /** `default`, a shipped variant's name, or the path of a rules folder or a variant file. */
  rules?: string | undefined;
}

/** One JSON fixture, or one sheet of them. */
export interface FixtureTest {
  /** The fixture's title, or the sheet's path. */
  title: string;
  /** Rejects with the fixture's place and what differed. */
  run(): Promise<void>;
}
