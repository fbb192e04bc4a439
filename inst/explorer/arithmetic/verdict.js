// Whether an option is enough. R/rules-judge.R is the standard, and the page is stricter, since
// someone who tries closure after closure would find one that passes by luck.
/** @import {Block, Bundle, Judgement, Numbers, Page} from "../types.js" */
import { countUpTo, extent, mean, quantile } from "./numbers.js";

const DRAWS_IN_R = 1000;
const ERRORS_TO_CLEAR = 4;

/**
 * The chance that some cuts are enough, and the least that compare_rules() might find it to be.
 * @param {Page} page @param {Bundle} bundle @param {Numbers} needed
 * @param {Numbers} cuts Draws of the cut in mapped risk.
 */
function chanceOfEnough({ errors }, bundle, needed, cuts) {
  // The margin keeps rounding from failing a rule that makes the cut exactly.
  const met = cuts.map((cut) => countUpTo(needed, cut + 1e-12) / needed.length);
  const chance = mean(met);
  const count = errors.isSample ? errors.count : cuts.length;
  const [least, most] = extent(cuts);
  // One more draw that fails is counted, or draws that all pass would seem to have no error.
  const spread =
    mean(met.map((share) => (share - chance) ** 2)) + (most - least > 1e-9 ? 1 / count : 0);
  const spreadInR = bundle.isDrawn ? Math.max(spread, chance * (1 - chance)) : spread;
  const error = Math.sqrt(
    spread / count + spreadInR / DRAWS_IN_R + (bundle.isDrawn ? spreadInR / cuts.length : 0),
  );
  return { chance, least: chance - ERRORS_TO_CLEAR * error };
}

/**
 * @typedef {object} Case
 * @property {Bundle} bundle
 * @property {Numbers} cuts Draws of the cut in mapped risk.
 * @property {number} cut Its estimate.
 * @property {number} flattery How much lower that is on shrunk whales, if the option was drawn
 *   by hand.
 * @property {boolean} isCredited
 * @property {Block[]} blocks
 *
 * @param {Page} page @param {Case} option @returns {Judgement}
 */
export function judge(page, { bundle, cuts, cut, flattery, isCredited, blocks }) {
  const { standard } = page;
  const sorted = cuts.map((own, i) => bundle.baseDraws[i] + bundle.slopeDraws[i] * own).sort();
  const standing = blocks.filter((block) => !standard.accepted.includes(block.kind));
  /** @type {Judgement} */
  const judgement = {
    verdict: "unjudged",
    low: quantile(sorted, 0.025),
    high: quantile(sorted, 0.975),
    chance: null,
    worse: countUpTo(sorted, -1e-9) / sorted.length,
    blocks: [...new Set([...standard.blocks, ...standing.map((block) => block.words)])],
    fairCut: null,
  };
  // A number may be asked of mapped risk, but an assessment's deaths cannot be set against it.
  if (!bundle.needed || (standard.isAssessed && !isCredited)) return judgement;
  const { chance, least } = chanceOfEnough(page, bundle, bundle.needed, cuts);
  if (!isCredited) return { ...judgement, chance };
  const passes = (/** @type {number} */ p) => 1 - p <= standard.maxRisk + 1e-12;
  if (!passes(chance)) return { ...judgement, chance, verdict: "short" };
  if (judgement.blocks.length > 0) return { ...judgement, chance, verdict: "blocked" };
  if (!passes(least)) return { ...judgement, chance, verdict: "close" };
  const fair = chanceOfEnough(
    page,
    bundle,
    bundle.needed,
    cuts.map((own) => own - flattery),
  );
  if (passes(fair.chance)) return { ...judgement, chance, verdict: "enough" };
  return {
    ...judgement,
    chance,
    verdict: "close",
    fairCut: bundle.base + bundle.slope * (cut - flattery),
  };
}
