import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Ajv from "ajv";
import { cli, scratch } from "../support/cli";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

test("every file that init writes points to a schema beside it, which accepts it and offers names", () => {
  const cwd = scratch();
  expect(cli("init mine", { cwd }).status).toBe(0);
  const files = readdirSync(cwd, { recursive: true }).filter((name) => /(?<!schema)\.json$/.test(name));
  expect(files.length).toBeGreaterThan(15);
  const ajv = new Ajv({ allowUnionTypes: true });
  const schemas = new Map();
  for (const name of files) {
    const json = readJson(join(cwd, name));
    const path = join(cwd, dirname(name), json.$schema);
    if (!schemas.has(path)) schemas.set(path, ajv.compile(readJson(path)));
    expect([name, schemas.get(path)(json), schemas.get(path)({ ...json, stray: 1 })]).toEqual([name, true, false]);
  }
  const { definitions } = readJson(join(cwd, "mine/rules/rules.schema.json"));
  expect(definitions.factName.anyOf).toContainEqual({
    const: "submitMonth",
    description: expect.stringContaining("report"),
  });
  expect(definitions.condition.properties.operator.anyOf).toContainEqual(
    expect.objectContaining({ const: "givesTimelyNoticeFor" }),
  );
});

test("init never overwrites", () => {
  const cwd = scratch({ "mine/fixtures/a.json": "mine" });
  expect(cli("init mine", { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining("already exists") });
  expect(readdirSync(join(cwd, "mine"), { recursive: true })).toEqual(["fixtures", "fixtures/a.json"]);
});

test("however the folder is named, the tools use its own rules and fixtures", () => {
  const cwd = scratch();
  cli("init mine", { cwd });
  const path = join(cwd, "mine/rules/parameters.json");
  writeFileSync(path, readFileSync(path, "utf8").replace('"value": 10', '"value": 5'));
  for (const args of ["test mine", "test mine/fixtures", "test --rules mine", "test --rules mine/rules"]) {
    expect(cli(args, { cwd })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/fixtures from mine\/fixtures on mine/),
    });
  }
  expect(cli("test mine/fixtures/design.json", { cwd }).stdout).toMatch(/design\.json on mine\/rules/);
  expect(["test", "check --quick"].map((args) => cli(args, { cwd: join(cwd, "mine") }).status)).toEqual([1, 1]);
  expect(cli("test --rules mine/rules/variants/calfresh-2026.json", { cwd }).stdout).toMatch(/FAILED mine/);
});

test("--schemas brings an editor's completion up to the folder's own fields", () => {
  const cwd = scratch();
  cli("init mine", { cwd });
  writeFileSync(
    join(cwd, "mine/rules/own.json"),
    JSON.stringify({ fields: { county: { type: "text", label: "county", description: "Where." } } }),
  );
  expect(cli("init mine --schemas", { cwd }).status).toBe(0);
  expect(readJson(join(cwd, "mine/rules/rules.schema.json")).definitions.factName.anyOf).toContainEqual({
    const: "county",
    description: "Where.",
  });
  expect(readJson(join(cwd, "mine/fixtures/fixtures.schema.json")).definitions.record.properties).toHaveProperty(
    "county",
  );
});
