// The options on the page, with their history. Every change goes to the address and to the
// browser's own store.
/** @import {Option, Page, Rule, State} from "../types.js" */
import { Refusal, readOption, readState } from "./read.js";
import { freshName, newOption, substanceOf } from "./rule.js";
import { stateText } from "./write.js";

const LINK_MARK = "#rules=";

export class Session {
  /** @type {State[]} */ #past = [];
  /** @type {State[]} */ #future = [];
  /** @type {State | null} What a drag or a slider would make of the state. */ #preview = null;
  /** @type {Option | null} The option of the last link, which the next one replaces. */ #linked =
    null;
  #state;

  /** @param {Page} page @param {() => void} onChange */
  constructor(page, onChange) {
    this.page = page;
    this.onChange = onChange;
    /** The analyst's options. */
    this.presets = [
      ...page.options.map((json) => readOption(page, json)),
      ...page.fixed.map(({ name }, fixed) => ({ ...newOption(name), fixed })),
    ];
    this.#state = this.#stored() ?? this.firstState();
  }

  /** @returns {State} */
  firstState() {
    return { options: this.presets.length > 0 ? this.presets : [newOption("Option 1")], active: 0 };
  }

  get state() {
    return this.#preview ?? this.#state;
  }

  get option() {
    return this.state.options[this.state.active];
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /**
   * Whether some rule's place or time may have been chosen with the map in view.
   * @param {Option} option
   */
  isDrawnByHand({ rules }) {
    const scope = (/** @type {Rule} */ r) =>
      JSON.stringify([r.polygons, r.zones, r.where, r.when, r.fishery]);
    const own = rules.map(scope);
    return !this.presets.some(
      (preset, i) => !this.page.drawn[i] && String(preset.rules.map(scope)) === String(own),
    );
  }

  /**
   * An option that keeps the analyst's name but not their rules says so.
   * @param {Option} option
   */
  titleOf(option) {
    const preset = this.presets.find(({ name }) => name === option.name);
    return preset && substanceOf(preset) !== substanceOf(option)
      ? `${option.name} (changed)`
      : option.name;
  }

  /** @param {(state: State) => void} change It is given a copy. */
  edit(change, isPreview = false) {
    const state = structuredClone(this.#state);
    change(state);
    if (isPreview) {
      this.#preview = state;
      return this.onChange();
    }
    if (JSON.stringify(state.options) !== JSON.stringify(this.#state.options)) {
      this.#past.push(this.#state);
      this.#future = [];
    }
    this.#show(state);
  }

  /** @param {number} index @param {(rule: Rule) => void} change */
  editRule(index, change, isPreview = false) {
    this.edit((state) => change(state.options[state.active].rules[index]), isPreview);
  }

  /** @param {Option} option */
  add(option) {
    this.edit((state) => {
      state.active =
        state.options.push({ ...option, name: freshName(option.name, state.options) }) - 1;
    });
  }

  undo() {
    this.#step(this.#past, this.#future);
  }

  redo() {
    this.#step(this.#future, this.#past);
  }

  /**
   * Takes in a link. One that is damaged changes nothing.
   * @param {string} link @returns {string[]} Remarks on it.
   */
  openLink(link) {
    const at = link.indexOf(LINK_MARK);
    if (at < 0) throw new Refusal("It holds no rules.");
    let text;
    try {
      text = decodeURIComponent(link.slice(at + LINK_MARK.length).trim());
    } catch {
      throw new Refusal("It is damaged or cut short.");
    }
    return this.open(text, "From a link", true);
  }

  /** @param {string} text @param {string} name @returns {string[]} Remarks on it. */
  open(text, name, isLink = false) {
    const { options, active, isWhole, remarks } = readState(this.page, text, name);
    const whole = (/** @type {Option | null} */ one) => JSON.stringify(one);
    const isSpare = (/** @type {Option} */ one) =>
      (isLink && whole(one) === whole(this.#linked)) ||
      options.some((other) => whole(other) === whole(one)) ||
      (isWhole && this.presets.some((preset) => whole(preset) === whole(one))) ||
      (/^Option \d+$/.test(one.name) && whole(one) === whole(newOption(one.name)));
    // The reader's own options stay, before a lone option and after those of a whole page.
    this.edit((state) => {
      const own = state.options.filter((one) => !isSpare(one));
      const all = isWhole ? [...options, ...own] : [...own, ...options];
      all.forEach((one, i) => (one.name = freshName(one.name, all.slice(0, i))));
      Object.assign(state, { options: all, active: isWhole ? active : own.length });
    });
    this.#linked = isLink && !isWhole ? this.option : null;
    return remarks;
  }

  /** @param {State[]} from @param {State[]} to */
  #step(from, to) {
    const state = from.pop();
    if (!state) return;
    to.push(this.#state);
    this.#show(state);
  }

  /** @param {State} state */
  #show(state) {
    [this.#state, this.#preview] = [state, null];
    const text = stateText(this.page, state);
    // A browser may forbid either, and the page then works on without it.
    for (const keep of [
      () => history.replaceState(null, "", LINK_MARK + encodeURIComponent(text)),
      () => localStorage.setItem(this.page.id, text),
    ]) {
      try {
        keep();
      } catch (error) {
        console.warn(error);
      }
    }
    this.onChange();
  }

  /** @returns {State | null} */
  #stored() {
    try {
      const { options, active } = readState(
        this.page,
        localStorage.getItem(this.page.id) ?? "",
        "Option",
      );
      return { options, active };
    } catch {
      return null;
    }
  }
}
