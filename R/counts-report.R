#' @export
report_section.zip_fit <- function(x, ..., labels = NULL) {
  spec <- fit_spec(x)
  nodes <- kept_nodes(x)
  responses <- relabel(names(spec$responses), labels)
  size <- cli::pluralize(
    "Counts of {responses} in {format_number(nobs.zip_fit(x))} rows of data were ",
    "fitted with {length(x)} chain{?s} of {format_number(coda::niter(x))} draws."
  )
  new_section(x, "Count model",
    finding = c(link_findings(x, spec, nodes, labels), as.character(size)),
    figures = relabel_titles(fit_figures(x, labels), names(spec$data), labels),
    diagnostics = list("Posterior estimates" = readable_posterior(x, labels)),
    cautions = checked_cautions(x),
    notes = c(
      sprintf("The model has %s.", paste0(responses, substring(
        gsub("\n +", ": ", trimws(describe_spec(spec)[-1])), nchar(names(spec$responses)) + 1
      ))),
      "A zero arises because no animal was available, or by chance.",
      if (any(nodes$role == "alpha")) "A link between species need not be a cause."
    ),
    chapter = "risk", references = "silva"
  )
}

link_findings <- function(fit, spec, nodes, labels) {
  links <- nodes[nodes$role == "alpha", ]
  if (nrow(links) == 0) {
    return(character())
  }
  estimates <- plain_table(summary(fit, params = links$name))
  ratio <- 2^estimates[match(links$name, rownames(estimates)), c("50%", "2.5%", "97.5%")]
  cause <- ifelse(has_odds(spec, links$level), "the odds of %s double", "%s doubles")
  nouns <- vapply(links$response, value_noun, "", spec = spec)
  result <- ifelse(
    has_odds(spec, links$response), "the odds of %s are", paste("the expected", nouns, "of %s is")
  )
  sprintf(
    sprintf("Where %s, %s multiplied by %%s.", cause, result),
    relabel(links$level, labels), relabel(links$response, labels),
    format_estimate(ratio[[1]], ratio[[2]], ratio[[3]], 0.95)
  )
}

# A fit that kept only some nodes is reported with the figures that those allow.
fit_figures <- function(fit, labels) {
  has_prey <- any(spec_of(fit)$parameters$role == "alpha")
  overall <- list(
    "Expected counts" = if_kept(plot(fit, "abundance")),
    "The predator against its prey" = if (has_prey) if_kept(plot(fit, "curve"))
  )
  Filter(Negate(is.null), c(overall, effect_figures(fit, labels)))
}

if_kept <- function(code) {
  tryCatch(code, cetastat_error_not_kept = function(error) NULL)
}

availability_notes <- c(
  new = "Whether animals are available is drawn afresh for each row, as in a new survey.",
  fitted = "Whether animals are available is drawn given each row's count, as in the past survey."
)

#' @export
report_section.predictive_check <- function(x, ..., labels = NULL) {
  info <- result_info(x)
  poor <- x[is_poor_check(x), ]
  defined <- sum(!is.na(x$p_value))
  named <- paste("the", poor$statistic, "of", relabel(poor$response, labels))
  groups <- group_labels(relabel(plain_table(poor)[info$by], labels))
  if (length(info$by) > 0) named <- sprintf("%s (%s)", named, groups)
  new_section(x, "Does the count model fit?",
    finding = sprintf(
      "Surveys simulated from the model resemble the observed one in %d of %d checks.",
      defined - nrow(poor), defined
    ),
    figures = if (defined > 0) list("Observed and simulated statistics" = plot(x)) else list(),
    tables = list("Posterior predictive checks" = plain_table(x)),
    warnings = sprintf("The model does not reproduce %s.", name_first(named, 8))[nrow(poor) > 0],
    notes = c(
      "A check fails if under 5% of simulated surveys reach the observed value, from either side.",
      availability_notes[[info$availability]]
    ),
    chapter = "diagnostics"
  )
}

# A result keeps its event as a phrase that is built around names, such as "more than 2 whales".
relabelled_info <- function(x, labels) {
  info <- result_info(x)
  if (length(labels) > 0 && !is.null(info$event)) {
    event <- relabel_within(info$event, labels)
    info$heading <- paste(strsplit(info$heading, info$event, fixed = TRUE)[[1]], collapse = event)
    info$event <- event
  }
  info
}

event_figures <- function(x, labels) {
  relabel_titles(list(plot(x)), as.character(result_info(x)$event), labels)
}

#' @export
report_section.hotspots <- function(x, ..., labels = NULL) {
  info <- relabelled_info(x, labels)
  ranked <- summary(x)
  likely <- group_labels(relabel(ranked[ranked$probability > 0.75, info$by, drop = FALSE], labels))
  new_section(x, "Hot-spots",
    finding = sprintf(
      "The probability that %s is over 75%% at %d of %d places%s.", info$event, length(likely),
      nrow(x), if (length(likely) > 0) paste0(": ", name_first(likely, 12)) else ""
    ),
    figures = rlang::set_names(event_figures(x, labels), info$heading),
    tables = list("Most probable first" = ranked),
    notes = "The average is that of places with the same fixed effects, not of the whole survey.",
    chapter = "risk", references = "silva"
  )
}

#' @export
report_section.aggregation_probability <- function(x, ..., labels = NULL) {
  info <- relabelled_info(x, labels)
  ranked <- summary(x)
  top <- relabel(ranked[1, ], labels)
  new_section(x, "Aggregations",
    finding = sprintf(
      "The probability of %s on a visit is %s%s.", info$event,
      if (length(info$by) > 0) sprintf("highest at %s: ", group_labels(top[info$by])) else "",
      format_estimate(top$probability, top$lcl, top$ucl, info$level)
    ),
    figures = rlang::set_names(event_figures(x, labels), info$heading),
    tables = list("Most probable first" = ranked), notes = availability_notes[[info$availability]],
    chapter = "risk", references = "silva"
  )
}

gear_notes <- function(density) {
  c(
    "Gear is taken as fully reported, and its density is not corrected for coasts or edges.",
    if (result_info(density)$default_bandwidth) {
      "The bandwidth comes from Scott's rule, not from how far whales or gear move."
    }
  )
}

#' @export
report_section.gear_density <- function(x, ...) {
  new_section(x, "Fishing gear",
    finding = paste0(describe_gear(x), "."), figures = list("The density of gear" = plot(x)),
    tables = list("The gear, and where it is densest (gear for each square km)" = summary(x)),
    notes = gear_notes(x),
    chapter = "risk"
  )
}

#' @export
report_section.overlap_risk <- function(x, ..., labels = NULL) {
  info <- relabelled_info(x, labels)
  ranked <- summary(x)
  top <- relabel(utils::head(ranked[ranked$risk > 0, ], 3), labels)
  new_section(x, "Where whales meet gear",
    finding = if (nrow(top) == 0) {
      "No site has both animals and gear."
    } else {
      sprintf(
        "The risk is highest at %s, with %s of the total over %d sites.",
        paste(group_labels(top[info$by]), collapse = if (length(info$by) > 1) "; " else ", "),
        format_percent(sum(top$share)), nrow(x)
      )
    },
    figures = list("Each site's relative risk, over the density of gear" = plot(x)),
    tables = list("Riskiest first, with the density of gear for each square km" = ranked),
    notes = c(
      sprintf("Relative risk is the chance of %s, times the density of gear.", info$event),
      "It compares sites, and is not a number of entanglements.",
      "Nor is a share of this index the share of entanglement that clearing a site would prevent.",
      paste0(describe_gear(info$gear), "."), gear_notes(info$gear)
    ),
    chapter = "risk", references = "silva"
  )
}

#' @export
report_section.count_contrast <- function(x, ..., labels = NULL) {
  info <- result_info(x)
  table <- plain_table(x)
  worded <- function(quantity) {
    rows <- table[table$quantity == quantity, ]
    format_estimate(rows$estimate, rows$lcl, rows$ucl, info$level)
  }
  info[c("response", "totals")] <- relabel(info[c("response", "totals")], labels)
  where <- if (length(info$by) > 0) paste0(" for ", group_labels(info$totals[info$by])) else ""
  findings <- sprintf(
    "Under b, the total expected count of %s%s is %s times that under a, a change of %s.",
    info$response, where, worded("ratio"), worded("difference")
  )
  if (length(findings) > 4) {
    ratios <- table[table$quantity == "ratio", ]
    findings <- sprintf(
      "Under b, the %s interval shows fewer %s in %d of %d groups, and more in %d.",
      format_percent(info$level, 4), info$response, sum(ratios$ucl < 1), nrow(ratios),
      sum(ratios$lcl > 1)
    )
  }
  scenarios <- relabel_within(info$scenarios, labels, "[^ ]+(?= multiplied by)")
  new_section(x, "Two scenarios",
    finding = c(sprintf("Scenario %s is %s.", names(info$scenarios), scenarios), findings),
    figures = list("The change from a to b" = plot(x)),
    tables = list("The change from a to b" = table, "The totals" = summary(x)),
    notes = c(
      "Both scenarios use the same draws. The interval is of expected counts, not of one survey.",
      "The model's associations are taken to hold under the change. They need not be causes."
    ),
    chapter = "risk", references = "silva"
  )
}

#' @export
report_section.count_kfold <- function(x, ..., labels = NULL) {
  x <- upgrade_result(x)
  named <- x
  for (part in c("response", "group", "known")) named[[part]] <- relabel(x[[part]], labels)
  total <- format_number(x$estimates["elpd_kfold", ])
  new_section(x, "Cross-validation",
    finding = sprintf(
      "In %s, the log predictive score is %s, with a standard error of %s.",
      describe_kfold(named), total[1], total[2]
    ),
    figures = list("How well each row is predicted" = plot(x)),
    tables = list("The folds" = summary(x)),
    notes = "A higher score is better. It only ranks models of the same counts, on the same folds.",
    chapter = "diagnostics"
  )
}
