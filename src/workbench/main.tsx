import { render } from "preact";
import { App } from "./app";
import { DATA_ELEMENT } from "./page-data";

const data = JSON.parse(document.getElementById(DATA_ELEMENT)?.textContent ?? "");
render(<App data={data} />, document.getElementById("app") ?? document.body);
