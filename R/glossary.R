#' Glossary
#'
#' The terms that cetastat's pages and reports use.
#'
#' @section Stocks and deaths:
#' * **Stock**: the animals that are managed as one population.
#' * **PBR**, potential biological removal: the most deaths a year from human causes that still let
#'   a stock recover. See [pbr()].
#' * **Minimum abundance**: a cautious figure for the stock's size, on which PBR rests. It is the
#'   20th percentile of the estimate.
#' * **Recovery factor**: a margin of safety in PBR, from 0.1 for an endangered stock to 1.
#' * **Strategic**: in US law, a stock whose deaths exceed PBR, or that is listed as endangered,
#'   threatened or depleted. The **zero mortality rate goal** is deaths in fisheries of at most a
#'   tenth of PBR.
#' * **Carrying capacity**: the size at which a stock stops growing. **Depletion** is the stock's
#'   size today as a share of that.
#' * **Source**: one cause of deaths, such as a fishery or ship strikes.
#' * **Bycatch**: the animals that a fishery catches by accident. Each is a **take**. **Coverage**
#'   is the share of the fishing that observers watch.
#'
#' @section Verdicts and rules:
#' * **Verdict**: whether a stock's deaths exceed PBR, are within it, or are too uncertain to say.
#'   To **clear** a stock is to find that they are within it. See [assess_stock()].
#' * **Check**: something that must hold before a stock is cleared, such as that the stock is not
#'   declining.
#' * **Caution**: a note or a warning that a result keeps, and passes to every result that is built
#'   on it.
#' * **Block**: a caution that says that abundance may be too high or deaths too low, and so fails a
#'   check. [blocks] says what to do about each.
#' * **Rule**: a change to fishing, such as a closure. An **option** is one rule, or several that
#'   act together.
#' * **Cut**: the share of the deaths in gear that an option prevents, or that must be prevented.
#' * **Risk**: the whales in a place times the gear there, times the **threat**, which is the harm
#'   of meeting a line. See [risk_map()].
#' * **Trawl**: a string of traps, which are also called pots or creels. The **groundline** joins
#'   them to each other, and an **endline** runs from them up to a buoy.
#'
#' @section Surveys:
#' * **Detection function**: the chance of seeing a group, by its distance from the trackline.
#' * **g(0)**: that chance on the trackline itself. If it is below 1 and is ignored, abundance is
#'   too low.
#' * **Truncation**: the distance beyond which sightings are left out.
#' * **Stratum**: a part of the survey that has its own estimate. A **segment** is a short piece of
#'   a transect.
#' * **Density surface**: a model of animals per unit area, by place and habitat.
#' * **Availability**: in a count model, the chance that the animals are there at all on a visit. In
#'   a survey, the chance that a diving animal is at the surface while in view.
#' * **Latent prey**: the prey's expected abundance as the model estimates it, not its raw count.
#' * **Capture history**: the occasions on which one known animal was seen. An **open** population
#'   gains and loses animals during a study, and a **closed** one does not.
#' * **Transient**: an animal that passes through a study area once, and is no part of its stock.
#' * **Trap response**: a change in an animal's chance of being seen, just after it was seen.
#' * **Prevalence**: the share of whales that have scars from entanglement.
#'
#' @section Uncertainty:
#' * **CV**, coefficient of variation: the standard error divided by the estimate.
#' * **lcl**, **ucl**: the lower and upper limits of an interval, by default of 95%.
#' * **Prior** and **posterior**: what a model knows of a quantity before it has seen the data, and
#'   after. A **draw** is one value from the posterior, and a **chain** is a run of draws.
#' * **ESS**, effective sample size: how many independent draws the chains are worth. `summary()`
#'   calls it `n.eff`.
#' * **R-hat**: how far the chains disagree. When it is under 1.01, they have **converged**.
#' * **Bootstrap**: repeating an analysis on resampled data, each a **replicate**, to find its
#'   error.
#' * **Power**: the chance that a study detects a change that is real.
#'
#' @name cetastat-glossary
#' @aliases glossary
NULL
