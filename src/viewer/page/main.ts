import { find } from "./dom.js";
import { showLive } from "./live/live.js";
import { showReport } from "./report/report.js";
import { onShortcuts } from "./shortcuts.js";
import { startTheme, switchTheme } from "./theme.js";

const showHelp = (): void => find<HTMLDialogElement>("#help").showModal();

startTheme();
find("#help-button").addEventListener("click", showHelp);
onShortcuts({ t: switchTheme, "?": showHelp });

const report = find("#report").textContent;
if (report) showReport(JSON.parse(report));
else showLive();
