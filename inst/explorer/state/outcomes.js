// Works out the options a slice at a time, the one in view first, so that the page stays lively.
/** @import {Option, Outcome, Page, Work} from "../types.js" */
import { optionSolver } from "../arithmetic/outcome.js";
import { substanceOf } from "./rule.js";

/** @typedef {{outcome: Outcome, work: Work<void> | null}} Job */

const SLICE_MS = 25;
const SPARE_JOBS = 8;

export class Outcomes {
  /** @type {Map<string, Job>} The last that was asked for comes last. */ #jobs = new Map();
  /** @type {Job[]} */ #wanted = [];
  #channel = new MessageChannel();
  #isDue = false;
  #solve;
  #isDrawnByHand;

  /**
   * @param {Page} page
   * @param {(option: Option) => boolean} isDrawnByHand
   * @param {() => void} onProgress
   */
  constructor(page, isDrawnByHand, onProgress) {
    this.#solve = optionSolver(page);
    this.#isDrawnByHand = isDrawnByHand;
    this.#channel.port1.onmessage = () => {
      this.#isDue = false;
      const before = this.#progress();
      this.work(0);
      if (this.#progress() !== before) onProgress();
    };
  }

  /**
   * As much as is known of an option.
   * @param {Option} option
   */
  of(option) {
    return this.#jobOf(option).outcome;
  }

  get isBusy() {
    return this.#wanted.some((job) => job.work);
  }

  /** @param {Option[]} options The most urgent first. */
  want(options) {
    this.#wanted = options.map((option) => this.#jobOf(option));
    for (const key of [...this.#jobs.keys()].slice(0, -options.length - SPARE_JOBS))
      this.#jobs.delete(key);
  }

  /**
   * Works for a slice, or longer for the first option's cut.
   * @param {number} patience In ms.
   */
  work(patience, slice = SLICE_MS) {
    const start = performance.now();
    for (const [i, job] of this.#wanted.entries()) {
      const limit = () => (i === 0 && !job.outcome.figures ? Math.max(patience, slice) : slice);
      while (job.work && performance.now() - start < limit())
        if (job.work.next().done) job.work = null;
    }
    if (this.#isDue || !this.isBusy) return;
    this.#isDue = true;
    this.#channel.port2.postMessage(null);
  }

  #progress() {
    return this.#wanted.map((job) => Object.keys(job.outcome).length).join();
  }

  /** @param {Option} option */
  #jobOf(option) {
    const key = substanceOf(option);
    /** @type {Outcome} */
    const outcome = {};
    const job = this.#jobs.get(key) ?? {
      outcome,
      work: this.#solve(option, this.#isDrawnByHand(option), outcome),
    };
    this.#jobs.delete(key);
    this.#jobs.set(key, job);
    return job;
  }
}
