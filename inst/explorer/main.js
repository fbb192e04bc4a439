// Starts the page, and joins its state to what is shown.
/** @import {Kind, Page, Rule} from "./types.js" */
/** @import {Edit} from "./drawing/editor.js" */
import { unpack } from "./arithmetic/numbers.js";
import { byId, fill, inputById, tell, toggle } from "./drawing/dom.js";
import { kindsOn, pricedRule, showRuleSummaries, showRules } from "./drawing/editor.js";
import { MapView } from "./drawing/map.js";
import { showBasis, showResult, showTable, showTabs } from "./drawing/results.js";
import { openAddress, setUpPrinting, setUpSharing } from "./drawing/sharing.js";
import { Outcomes } from "./state/outcomes.js";
import { KINDS, freshName, newOption } from "./state/rule.js";
import { Session } from "./state/session.js";

/** @type {Page} */
const thisPage = JSON.parse(byId("data").textContent ?? "", (_, value) =>
  value?.bytes ? unpack(value) : value,
);

// How long to wait for a cut before showing the page without it, in ms.
const PATIENCE = { link: 5000, edit: 200 };

const ui = {
  selected: -1,
  kind: /** @type {Kind} */ ("close_area"),
  /** While a field is being changed, the fields are left as they are. */
  isQuiet: false,
  patience: PATIENCE.link,
};

const session = new Session(thisPage, showChange);
const outcomes = new Outcomes(thisPage, (option) => session.isDrawnByHand(option), showOutcomes);
const mapView = new MapView(session, {
  selected: () => ui.selected,
  select,
  addShape: (polygon) => addRule({ polygons: [polygon] }),
  showTools,
});

function showChange() {
  const { options } = session.state;
  if (ui.selected >= session.option.rules.length) ui.selected = -1;
  outcomes.want([session.option, ...options]);
  outcomes.work(ui.patience);
  if (!ui.isQuiet) showRules(session, ui.selected, select, editSelected);
  showRuleSummaries(session);
  showTools();
  showOutcomes();
  mapView.redraw();
}

function showOutcomes() {
  const outcome = outcomes.of(session.option);
  showResult(thisPage, session.titleOf(session.option), outcome);
  showTabs(session, outcomes, (active) => {
    ui.selected = -1;
    session.edit((state) => (state.active = active));
  });
  showTable(session, outcomes);
  mapView.show(outcome);
  byId("result").ariaBusy = String(outcomes.isBusy);
}

function showTools() {
  const { tool, corners } = mapView.sketch;
  byId("draw-box").ariaPressed = String(tool === "box");
  byId("draw-shape").ariaPressed = String(tool === "shape");
  byId("drafting").hidden = !tool;
  byId("finish").hidden = byId("take-back").hidden = tool !== "shape" || corners.length === 0;
  fill(
    "draft-hint",
    tool === "box" ? "Drag from one corner to the opposite one." : "Click each corner in turn.",
  );
  inputById("undo").disabled = !session.canUndo;
  inputById("redo").disabled = !session.canRedo;
}

function showKinds() {
  const choose = (/** @type {Kind} */ kind) => () => {
    ui.kind = kind;
    showKinds();
  };
  fill(
    "kinds",
    ...kindsOn(thisPage).map((kind) =>
      toggle(`kind-${kind}`, KINDS[kind].title, kind === ui.kind, choose(kind)),
    ),
  );
}

/** @param {number} index */
function select(index) {
  ui.selected = index;
  showChange();
}

/** @param {() => void} change */
function quietly(change) {
  ui.isQuiet = true;
  change();
  ui.isQuiet = false;
}

/** @type {Edit} */
function editSelected(change, how) {
  const edit = () => session.editRule(ui.selected, change, how === "preview");
  return how ? quietly(edit) : edit();
}

/**
 * An option that only R can work out takes no rule, so a new one does.
 * @param {Partial<Rule>} place
 */
function addRule(place) {
  if (session.option.fixed !== null) addOption();
  const rule = { ...pricedRule(session, ui.kind), ...place };
  session.edit((state) => (ui.selected = state.options[state.active].rules.push(rule) - 1));
  const panel = byId("panel");
  panel.scrollTop +=
    byId(`rule-${ui.selected}`).getBoundingClientRect().top -
    panel.getBoundingClientRect().top -
    150;
}

function addOption() {
  ui.selected = -1;
  session.add(newOption(`Option ${session.state.options.length + 1}`));
}

function deleteOption() {
  const { name } = session.option;
  ui.selected = -1;
  session.edit((state) => {
    state.options.splice(state.active, 1);
    if (state.options.length === 0) state.options.push(newOption("Option 1"));
    state.active = Math.min(state.active, state.options.length - 1);
  });
  tell(`“${name}” is deleted. Undo brings it back.`);
}

function renameOption() {
  const input = inputById("option-name");
  quietly(() =>
    session.edit(({ options, active }) => {
      const others = options.filter((_, i) => i !== active);
      input.value = options[active].name = freshName(
        input.value.trim() || options[active].name,
        others,
      );
    }),
  );
}

/** @param {"box" | "shape"} tool */
function pickTool(tool) {
  mapView.sketch.start(mapView.sketch.tool === tool ? null : tool);
  byId("map").focus();
}

/** @param {KeyboardEvent} event */
function pressKey(event) {
  const { sketch } = mapView;
  if (event.target instanceof HTMLInputElement && event.target.type !== "range") return;
  const key = `${event.ctrlKey || event.metaKey ? "Control+" : ""}${event.key.toLowerCase()}`;
  const isOnMap = event.target === byId("map") && sketch.tool;
  /** @type {Record<string, unknown>} */
  const buttons = {
    "Control+z": event.shiftKey ? "redo" : sketch.corners.length > 0 ? "take-back" : "undo",
    "Control+y": "redo",
    escape: sketch.tool && "cancel",
    enter: isOnMap && "finish",
    backspace: isOnMap && "take-back",
  };
  if (typeof buttons[key] !== "string") return;
  event.preventDefault();
  byId(buttons[key]).click();
}

function followAddress() {
  ui.patience = PATIENCE.link;
  openAddress(session);
  ui.patience = PATIENCE.edit;
  // A link that was refused gives way to the options again, so that they survive a reload.
  session.edit(() => {});
}

const CLICKS = {
  undo: () => session.undo(),
  redo: () => session.redo(),
  restart: () => {
    session.edit((state) => Object.assign(state, session.firstState()));
    tell("The page is as it was first sent. Undo brings your options back.");
  },
  "new-option": addOption,
  "copy-option": () => session.add(session.option),
  "delete-option": deleteOption,
  "draw-box": () => pickTool("box"),
  "draw-shape": () => pickTool("shape"),
  "pick-zones": () => {
    mapView.sketch.start(null);
    addRule({ zones: [] });
    byId("zone-all").focus({ preventScroll: true });
  },
  finish: () => mapView.sketch.finish(),
  "take-back": () => mapView.sketch.takeBack(),
  cancel: () => mapView.sketch.start(null),
  dismiss: () => tell(""),
};

for (const [id, onclick] of Object.entries(CLICKS)) byId(id).onclick = onclick;
byId("option-name").onchange = renameOption;
addEventListener("keydown", pressKey);
addEventListener("hashchange", followAddress);
fill("title", document.title);
setUpSharing(session);
setUpPrinting((isPrinted) => {
  outcomes.work(0, Infinity);
  showOutcomes();
  mapView.paint(isPrinted);
});
showBasis(thisPage);
showKinds();
openAddress(session);
showChange();
mapView.paint();
ui.patience = PATIENCE.edit;
