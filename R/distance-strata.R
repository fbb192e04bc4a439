#' Everything that was searched: line or point transects and strips, by stratum and region
#'
#' @inheritParams estimate_abundance
#' @return A list of `strata` (`label`; `area`, `NA` if unknown; `covered`), `transects` and
#'   `strips` (each with `stratum`, `label`, `effort` and `covered`), the `rows` of a table of
#'   results, and `cautions`.
#' @noRd
survey_layout <- function(detection, strips, convert_units, regions) {
  check_detection(detection)
  units <- resolve_convert_units(convert_units, detection)
  survey <- detection$survey
  if (is.null(survey)) {
    stop_cetastat(c(
      "Abundance needs the columns {.field Sample.Label} and {.field Effort}.",
      i = "Give them in the data of {.fn fit_detection}. {.fn as_flatfile} joins them on."
    ), "column")
  }
  covered <- survey$transects$effort * covered_per_effort(detection$model, units$factor)
  transects <- lean_table(survey$transects, covered = covered)
  joined <- join_strips(survey$strata, strips)
  strata <- lean_table(joined$strata, covered = sum_by_class(
    c(covered, joined$strips$covered), c(transects$stratum, joined$strips$stratum),
    nrow(joined$strata)
  ))
  unconverged <- detection$cautions[names(detection$cautions) == "convergence"]
  list(
    strata = strata, transects = transects, strips = joined$strips,
    rows = table_rows(strata$label, regions),
    cautions = c(
      unconverged, units$cautions, units_caution(strata),
      repeats_caution(strata, transects, joined$strips),
      unseen_caution(strata, c(
        transects$stratum[detection$sightings$transect],
        joined$strips$stratum[joined$strips$count > 0]
      ))
    )
  )
}

no_strips <- list2DF(list(
  stratum = integer(), label = character(), effort = numeric(), covered = numeric(),
  groups = numeric(), count = numeric()
))

#' Check a table of strips, and add its strata after those of the transects
#' @noRd
join_strips <- function(strata, strips) {
  if (!is.null(strips)) {
    strips <- as_table(strips,
      required = c("Region.Label", "Sample.Label", "Covered", "count"),
      optional = c("Area", "Effort", "groups"), allow_empty = TRUE
    )
  }
  if (NROW(strips) == 0) {
    return(list(strata = strata, strips = no_strips))
  }
  stratum <- stratum_labels(strips)
  label <- survey_labels(strips$Sample.Label, "Sample.Label")
  strip <- rank_rows(list(as.integer(stratum), as.integer(label)))
  check_rows(
    strip %in% strip[duplicated(strip)], label, "Sample.Label",
    "name each strip of a stratum once", "Add up the counts and areas of a strip's visits."
  )
  strata <- join_strata(strata, levels(stratum), stratum_areas(strips, stratum, TRUE))
  table <- lean_table(c(
    list(stratum = match(stratum, strata$label), label = as.character(label)),
    strip_measures(strips)
  ))
  list(strata = strata, strips = table[order(strip), ])
}

strip_measures <- function(strips) {
  count <- as_numbers(strips$count, "count", min = 0)
  effort <- groups <- rep(NA_real_, nrow(strips))
  if ("Effort" %in% names(strips)) effort <- as_numbers(strips$Effort, "Effort", above = 0)
  if ("groups" %in% names(strips)) {
    groups <- as_numbers(strips$groups, "groups", min = 0)
    check_rows(
      groups > count | (groups == 0 & count > 0), groups, "groups",
      "be at most `count`, and 0 only where `count` is 0"
    )
  }
  list(
    effort = effort, covered = as_numbers(strips$Covered, "Covered", above = 0), groups = groups,
    count = count
  )
}

join_strata <- function(strata, strip_labels, strip_areas) {
  label <- union(strata$label, strip_labels)
  if (length(label) > 1 && "Total" %in% label) {
    stop_cetastat(c(
      "Column {.field Region.Label} must not name one of several strata {.val Total}.",
      i = "Name the strata of both the survey and {.arg strips}."
    ), "value")
  }
  if (length(label) > nrow(strata)) warn_similar_levels(label, "Region.Label")
  from_lines <- strata$area[match(label, strata$label)]
  from_strips <- strip_areas[match(label, strip_labels)]
  clash <- which(abs(from_lines - from_strips) > 1e-9 * from_lines)[1]
  if (!is.na(clash)) {
    stop_cetastat(c(
      "Column {.field Area} must have one value for each stratum.",
      x = "{.val {label[clash]}} has {from_lines[clash]} in the survey, and {from_strips[clash]} in
           {.arg strips}.",
      i = "Give the whole stratum's area in both, or leave it out of {.arg strips}."
    ), "value")
  }
  area <- ifelse(is.na(from_lines), from_strips, from_lines)
  check_areas_complete(area, label)
  lean_table(list(label = label, area = area))
}

units_caution <- function(strata) {
  suspect <- which(strata$covered > 10 * strata$area)
  if (length(suspect) > 0) {
    c(units = sprintf(
      "The area searched is over ten times the Area of %s. Check convert_units and the units.",
      quoted_labels(strata$label[suspect])
    ))
  }
}

#' Strata look like repeat surveys if they have one area, and share most of their labels
#' @param strata,transects,strips (`data.frame`) As `survey_layout()` gives them.
#' @noRd
repeats_caution <- function(strata, transects, strips) {
  area <- signif(strata$area, 9)
  if (!anyDuplicated(area, incomparables = NA)) {
    return(NULL)
  }
  labels <- split(
    c(paste("transect", transects$label), paste("strip", strips$label, recycle0 = TRUE)),
    c(transects$stratum, strips$stratum)
  )
  repeated <- logical(length(area))
  for (alike in split(seq_along(area), area)) {
    counts <- lengths(labels[alike])
    label <- unlist(labels[alike], use.names = FALSE)
    label <- factor(label, unique(label[duplicated(label)]))
    shared <- crossprod(table(label, rep(alike, counts)))
    diag(shared) <- 0
    repeated[alike] <- rowSums(shared > outer(counts, counts, pmax) / 2) > 0
  }
  if (any(repeated)) {
    c(repeats = paste(
      sprintf("Strata %s have the same Area and transect", quoted_labels(strata$label[repeated])),
      "labels. If they are repeat surveys of one area, their sum counts its animals more than",
      "once. Read each stratum alone, or make them one stratum and add up each transect's Effort",
      "over its visits. If they are different places, label their transects apart."
    ))
  }
}

#' @param seen_in (`integer`) The strata in which anything was seen.
#' @noRd
unseen_caution <- function(strata, seen_in) {
  if (!all(seq_len(nrow(strata)) %in% seen_in)) {
    c(no_sightings = sprintf(
      "Nothing was seen in %s. The estimate and limits of 0 there do not show that it is empty.",
      quoted_labels(strata$label[-seen_in])
    ))
  }
}

quoted_labels <- function(labels) {
  toString(c(format_values(utils::head(labels, 5)), if (length(labels) > 5) "and others"))
}

#' The rows of a table of results: strata, then regions, then the total
#'
#' @return `label` and `scope` for each row, and the pairs of `row` and `stratum` that say which
#'   strata each row adds up.
#' @noRd
table_rows <- function(strata, regions) {
  n <- length(strata)
  members <- list(
    stratum = if (n > 1) strata, region = if (!is.null(regions)) stratum_regions(strata, regions),
    total = rep("Total", n)
  )
  label <- unlist(members, use.names = FALSE)
  scope <- rep(names(members), lengths(members))
  stratum <- rep_len(seq_len(n), length(label))
  # A region that is one stratum of the same name needs no second row.
  kept <- !(scope == "region" & label %in% members$stratum)
  labels <- unique(label[kept])
  list(
    label = labels, scope = scope[match(labels, label)],
    row = match(label[kept], labels), stratum = stratum[kept]
  )
}

stratum_regions <- function(strata, regions) {
  check_argument(
    (is.character(regions) || is.factor(regions)) && rlang::is_dictionaryish(regions) &&
      !anyNA(regions) && all(regions != ""),
    regions, "region names, named by stratum, such as c(Inlets = \"North\")"
  )
  check_covers_strata(names(regions), strata, "regions")
  region <- as.character(regions[strata])
  clash <- region == "Total" | (region %in% strata & (region != strata | duplicated(region)))
  if (any(clash)) {
    stop_cetastat(c(
      "{.arg regions} must not use {.val {unique(region[clash])}} for a region.",
      i = "A stratum or the total already has that label."
    ), "argument")
  }
  region
}

check_covers_strata <- function(names, strata, arg) {
  absent <- setdiff(strata, names)
  if (length(absent) > 0) {
    stop_cetastat(c(
      "{.arg {arg}} must name every stratum, but lacks {.val {absent}}.",
      i = "It names {.val {names}}."
    ), "argument")
  }
}

#' Add values by stratum into the rows of a table
#' @param x (`numeric` or `matrix`) A value or a row for each stratum.
#' @param rows (`list`) From `table_rows()`.
#' @noRd
add_strata <- function(x, rows) {
  members <- if (is.matrix(x)) x[rows$stratum, , drop = FALSE] else x[rows$stratum]
  sum_by_class(members, rows$row, length(rows$label))
}

#' The area that each stratum stands for. Without areas, that is the area searched.
#' @noRd
stratum_weights <- function(strata) {
  if (anyNA(strata$area)) strata$covered else strata$area
}
