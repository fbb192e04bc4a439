# A stock's status as US law words it: the Marine Mammal Protection Act (16 USC 1362) and its
# regulations (50 CFR 229.2). It follows from the estimates alone, each as a share of PBR.

# Rounding in a sum or a product must not carry a share across a threshold that it equals.
is_over <- function(share, threshold) {
  share > threshold * (1 + 1e-12)
}

is_strategic <- function(share, listed) {
  is_over(share, 1) | listed
}

meets_zero_goal <- function(gear_share) {
  !is_over(gear_share, 0.1)
}

fishery_categories <- c("I", "II", "III")

#' Each source's category in the List of Fisheries, by one stock
#' @param share (`numeric`) Its deaths over PBR, or `NA` if that is not known.
#' @param gear (`logical`) Whether it is a fishery. Any other source has no category.
#' @noRd
fishery_category <- function(share, gear) {
  rank <- ifelse(is_over(0.5, share), 3 - is_over(share, 0.01), 1)
  if (meets_zero_goal(sum(share[gear], na.rm = TRUE))) rank[!is.na(share)] <- 3
  fishery_categories[as.integer(replace(rank, !gear, NA))]
}

#' @param outcome (`list` or `data.frame`) One stock's `ratio`, `strategic` and `zero_goal`.
#' @param sources (`data.frame`) Each `source`, with `gear`, `minimum` and `category`.
#' @inheritParams assess_stock
#' @noRd
describe_status <- function(outcome, listed, sources) {
  fisheries <- sources[sources$gear %in% TRUE, ]
  is_floor <- any(fisheries$minimum)
  goal <- "the zero mortality rate goal, which is a tenth of PBR"
  paste(collapse = " ", c(
    describe_strategic(outcome, listed, any(sources$minimum)),
    if (isFALSE(outcome$zero_goal)) {
      sprintf("Deaths in gear do not meet %s.", goal)
    } else if (is.na(outcome$zero_goal)) {
      "These data cannot show whether deaths in gear meet the zero mortality rate goal."
    } else {
      sprintf("Deaths in gear meet %s.", goal)
    },
    describe_categories(fisheries, is_floor)
  ))
}

describe_strategic <- function(outcome, listed, minimum) {
  grounds <- c("its estimated deaths exceed PBR", "it is listed")
  grounds <- grounds[c(isTRUE(is_over(outcome$ratio, 1)), isTRUE(listed))]
  if (length(grounds) > 0) {
    sprintf("In US law the stock is strategic, since %s.", paste(grounds, collapse = " and "))
  } else if (is.na(outcome$strategic)) {
    "These data cannot show whether the stock is strategic in US law."
  } else {
    sprintf(
      "In US law its %s deaths do not make the stock strategic.",
      if (minimum) "known" else "estimated"
    )
  }
}

describe_categories <- function(fisheries, is_floor) {
  names <- ifelse(
    fisheries$source == "gear", "the gear, taken as one fishery,", format_values(fisheries$source)
  )
  members <- split(names, factor(fisheries$category, fishery_categories), drop = TRUE)
  if (length(members) > 0) {
    or_worse <- ifelse(is_floor & names(members) != "I", " or a more serious one", "")
    sprintf("In the List of Fisheries, this stock puts %s.", paste(
      sprintf("%s in category %s%s", vapply(members, name_first, "", 5), names(members), or_worse),
      collapse = "; "
    ))
  }
}

status_note <- paste(
  "Status in US law follows from the estimates alone, and the verdict says how sure they are. A",
  "stock is strategic if its deaths exceed PBR, or if it is listed as endangered, threatened or",
  "depleted, or is declining and likely to be listed. Every fishery is in category III if together",
  "they take at most 10% of PBR. Otherwise one is in category I, the most serious, at 50% or more,",
  "in II at over 1%, and in III at 1% or less."
)

#' @param ratio (`numeric(1)`) The estimate of deaths over PBR.
#' @param chance (`numeric(1)`) From `chance_over()`.
#' @inheritParams new_standard
#' @noRd
verdict_from <- function(ratio, chance, max_risk, blocks) {
  is_clear <- isTRUE(is_acceptable(chance, max_risk)) && length(blocks) == 0
  if (is_over(ratio, 1)) "exceeds" else if (is_clear) "within" else "uncertain"
}
