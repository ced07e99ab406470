// A chapter's page: Run and Edit on every cell, and whatever else the page's description asks for.

import { pythonNote } from "../python/controls.js";
import "./cells.css";
import { Chapter } from "./chapter.js";
import { connect } from "./inside.js";
import { OwnFile } from "./own-file.js";
import { askForWorkbook } from "./workbook.js";

const page = JSON.parse(document.getElementById("pk-chapter").textContent);
const inside = connect(page.package);
const chapter = new Chapter(page, inside);

// The size of the download is stated beside the first Run button that a reader meets.
document.querySelector("div.cell > .cell_input > .pk-cell-bar")?.after(pythonNote());
if (page.workbook) askForWorkbook(page.workbook, chapter);
if (page.form) new OwnFile(page.form, inside);
