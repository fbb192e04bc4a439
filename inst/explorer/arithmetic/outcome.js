// All that the page says of an option: first its figures at the estimate, and then its draws.
/** @import {Block, Bundle, Fixed, Numbers, Option, Outcome, Page, Work} from "../types.js" */
/** @import {Gear} from "./gear.js" */
/** @import {Pieces} from "./pieces.js" */
import { MOST_RUNS, cutSampler, rangeNodes, settingsAt } from "./draws.js";
import { applyRules, costOfRules, hazardOf } from "./gear.js";
import { isTangled } from "./geometry.js";
import { dot, extent, sum, sumBy, take, times } from "./numbers.js";
import { cutIntoPieces } from "./pieces.js";
import { judge } from "./verdict.js";

/** @type {Block} */
const STRANDED = {
  kind: "stranded",
  words:
    "Some closed gear has nowhere to go, and counts as removed. If it is set somewhere after all, " +
    "the cut is smaller. If it does come out of the water, set the gear that moves to 0%.",
};

/**
 * Why an option cannot be worked out, if it cannot.
 * @param {Option} option
 * @param {Bundle} bundle
 */
function faultOf({ rules }, bundle) {
  const tangled = rules.find((rule) => rule.polygons?.some(isTangled));
  if (tangled)
    return `The edges of “${tangled.name}” cross, or it has no area. Move a corner, or undo.`;
  if (rules.length > 0 && !bundle.takesGearRules) {
    return "This option cuts a named source of deaths, which may be the same gear as the map’s, so the two cuts cannot be added. Delete one or the other.";
  }
  if ([...rangeNodes(rules).values()].reduce((runs, nodes) => runs * nodes.length, 1) > MOST_RUNS) {
    return "These rules have too many different ranges to combine. Delete some of them.";
  }
  return undefined;
}

/**
 * Each piece's risk after the rules, on a scale on which today's adds up to 1.
 * @param {Page} page @param {Pieces} pieces @param {Gear} gear
 */
function risksOf(page, pieces, gear, amounts = gear.amounts, whales = page.whales) {
  const own = take(whales, pieces.whale);
  const known = sum(page.parts.map((part) => part.share));
  const risks = new Float64Array(own.length);
  for (const { name, share } of page.parts) {
    const scale = share / known / dot(own, times(pieces.amounts[name], pieces.threat));
    const hazard = hazardOf(gear, name, amounts);
    for (let i = 0; i < risks.length; i++) risks[i] += scale * own[i] * hazard[i];
  }
  return risks;
}

/**
 * Whether every piece keeps the same share of its risk, so that the whales have no say.
 * @param {Page} page @param {Pieces} pieces @param {Gear} gear
 */
function actsAlike(page, pieces, gear) {
  return page.parts.every(({ name }) => {
    const [today, after] = [times(pieces.amounts[name], pieces.threat), hazardOf(gear, name)];
    const [ratio, margin] = [sum(after) / sum(today), 1e-9 * extent(today)[1]];
    return after.every((hazard, i) => Math.abs(hazard - ratio * today[i]) <= margin);
  });
}

/** @param {Page} page @param {Option} option @param {Pieces} pieces @param {Gear} gear */
function blocksOnGear(page, { rules }, pieces, gear) {
  if (rules.length === 0) return [];
  const { mapBlocks, sparedKinds } = page.standard;
  const blocks = [
    ...mapBlocks,
    ...rules.flatMap((rule) => rule.blocks),
    ...(gear.strands ? [STRANDED] : []),
  ];
  const isSpared = blocks.length > 0 && actsAlike(page, pieces, gear);
  return blocks.filter((block) => !(isSpared && sparedKinds.includes(block.kind)));
}

/** @param {Page} page @param {Fixed} fixed @returns {Outcome} */
function fixedOutcome({ standard }, fixed) {
  const { figures, lines, risk, low, high, chance, worse, enough } = fixed;
  const isHeld = chance !== null && 1 - chance <= standard.maxRisk + 1e-12;
  const verdict = enough === null ? "unjudged" : enough ? "enough" : isHeld ? "blocked" : "short";
  const own = verdict === "blocked" ? fixed.blocks.map((block) => block.words) : [];
  const blocks = [...standard.blocks, ...own];
  return {
    figures,
    after: { lines, risk },
    judgement: { verdict, low, high, chance, worse, blocks, fairCut: null },
  };
}

/**
 * @param {Page} page
 * @returns {(option: Option, isDrawnByHand: boolean, outcome: Outcome) => Work<void>} It fills in
 *   the outcome.
 */
export function optionSolver(page) {
  const drawCuts = cutSampler(page);
  const known = sum(page.parts.map((part) => part.share));
  const byRow = (/** @type {Numbers} */ x, /** @type {Pieces} */ pieces) =>
    sumBy(x, pieces.origin, page.rows.cell.length);
  return function* (option, isDrawnByHand, outcome) {
    if (option.fixed !== null)
      return void Object.assign(outcome, fixedOutcome(page, page.fixed[option.fixed]));
    const bundle = page.bundles.find(({ key }) => key === option.bundle) ?? page.bundles[0];
    outcome.fault = faultOf(option, bundle);
    if (outcome.fault) return;
    const pieces = cutIntoPieces(page, option.rules);
    const rules = option.rules.map((rule, k) => ({
      ...rule,
      scope: pieces.scopes[k],
      at: settingsAt(rule),
    }));
    const gear = yield* applyRules(page, pieces, rules);
    const { touched, cost } = yield* costOfRules(page, pieces, rules, gear);
    const optimism = sum([...new Set(rules.map((rule) => rule.optimism))]);
    const risks = risksOf(page, pieces, gear);
    const cutTo = (/** @type {Numbers} */ left) => (rules.length > 0 ? known * (1 - sum(left)) : 0);
    const cut = cutTo(risks) - optimism;
    const isPriced = bundle.price !== null && rules.every((rule) => rule.price !== null);
    const isCredited = bundle.isCredited && (rules.length === 0 || page.standard.isCredited);
    outcome.after = { lines: byRow(gear.amounts.endline, pieces), risk: byRow(risks, pieces) };
    outcome.idle = rules
      .filter(
        ({ scope }) =>
          dot(scope, pieces.amounts.endline) + dot(scope, pieces.amounts.groundline) === 0,
      )
      .map((rule) => rule.name);
    outcome.closing = gear.unclosed && {
      cut,
      cutIfOpen: cutTo(risksOf(page, pieces, gear, gear.unclosed)),
      cutIfRemoved: cutTo(risksOf(page, pieces, gear, gear.unmoved)) - optimism,
      strands: gear.strands,
      closesAll: gear.closesAll,
    };
    outcome.figures = {
      ...{
        cut: bundle.base + bundle.slope * cut,
        moved: gear.moved,
        removed: gear.removed,
        touched,
      },
      ...{
        cost: isPriced ? cost + (bundle.price ?? 0) : option.bundle ? null : cost,
        isPriced,
        isCredited,
      },
    };
    yield;
    const cuts =
      rules.length > 0
        ? yield* drawCuts(pieces, rules, gear)
        : new Float64Array(bundle.baseDraws.length);
    const fairCut = Math.min(
      cut,
      ...(isDrawnByHand ? page.shrunk : []).map((whales) =>
        cutTo(risksOf(page, pieces, gear, gear.amounts, whales)),
      ),
    );
    outcome.judgement = judge(page, {
      ...{ bundle, cut, isCredited, cuts: cuts.map((own) => own - optimism) },
      flattery: cut - fairCut > 1e-9 ? cut - fairCut : 0,
      blocks: [...bundle.blocks, ...blocksOnGear(page, option, pieces, gear)],
    });
  };
}
