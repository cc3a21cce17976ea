// The least that any Node program could do: parse each line, and print a line of a result's size.
// Usage: node floor.cjs INPUT OUTPUT LINE_LENGTH
const { createReadStream, fsyncSync, openSync, writeSync } = require("node:fs");

async function main([input, output, length]) {
  const file = openSync(output, "w");
  const filler = "x".repeat(Number(length) - 9);
  let rest = "";
  for await (const chunk of createReadStream(input, "utf8")) {
    const lines = (rest + chunk).split("\n");
    rest = lines.pop();
    let text = "";
    for (const line of lines) text += `${JSON.parse(line).id}${filler}\n`;
    writeSync(file, text);
  }
  // `run -o` waits for the disk too.
  fsyncSync(file);
}

main(process.argv.slice(2));
