import { render } from "preact";
import { App } from "./app";
import { DATA_ELEMENT, unpacked } from "./page-data";

const data = unpacked(document.getElementById(DATA_ELEMENT)?.textContent ?? "");
render(<App data={data} />, document.getElementById("app") ?? document.body);
