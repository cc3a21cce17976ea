import { render } from "preact";
import { App } from "./app";
import { DATA_ELEMENT, parsePageData } from "./page-data";

const data = parsePageData(document.getElementById(DATA_ELEMENT)?.textContent ?? "");
render(<App data={data} />, document.getElementById("app") ?? document.body);
