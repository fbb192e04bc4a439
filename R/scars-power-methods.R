# The settings of a scenario, with their names on a plot's axis.
scar_setting_labels <- c(
  n = "Whales photographed a year", years = "Years of monitoring", effort = "Effort",
  reduction = "Cut in entanglement", growth = "Growth rate", survival = "Survival",
  prevalence = "Prevalence in year 0", initial_prevalence = "Prevalence in year 0",
  population = "Whales in year 0", initial_population = "Whales in year 0",
  resight = "Resight rate", alpha = "Significance level", target = "Target power",
  method = "Method", runs = "Runs"
)

#' The settings that differ between the rows of a table, in the order that plots take them
#' @param table (`data.frame`) Scenarios and their results.
#' @param except (`character`) Columns to pass over.
#' @noRd
varying_settings <- function(table, except = character()) {
  settings <- setdiff(intersect(names(scar_setting_labels), names(table)), except)
  Filter(function(setting) length(unique(table[[setting]])) > 1, settings)
}

#' Each row's settings in words, as a factor in the order of the rows
#' @param settings (`character`) The columns to name.
#' @inheritParams varying_settings
#' @noRd
scenario_labels <- function(table, settings) {
  parts <- lapply(settings, function(setting) {
    paste(sub("_", " ", setting), format_number(table[[setting]], 6))
  })
  labels <- if (length(parts) == 0) rep("", nrow(table)) else do.call(paste, c(parts, sep = ", "))
  factor(labels, unique(labels))
}

#' Print scenarios, with the settings that they share said once
#' @param x (`data.frame`) Scenarios and their results.
#' @param title (`character(1)`) The first line.
#' @param digits (`integer(1)`) Significant digits of the results.
#' @noRd
print_scenarios <- function(x, title, digits, ...) {
  table <- as.data.frame(x)
  if (nrow(table) == 0) {
    return(print(table, ...))
  }
  table <- table[!(names(table) %in% c("resight", "runs", "reason") & colSums(!is.na(table)) == 0)]
  shared <- setdiff(
    intersect(names(table), names(scar_setting_labels)), c("n", "years", varying_settings(table))
  )
  hidden <- c("reason", "stochastic", "distinct", "feasible")
  if (any(!table$feasible & !is.na(table$distinct))) hidden <- setdiff(hidden, "feasible")
  shown <- table[setdiff(names(table), c(shared, hidden))]
  results <- intersect(c("power", "mc_se", "power_cautious"), names(shown))
  shown[results] <- lapply(shown[results], round, digits)
  writeLines(title)
  cat(strsplit(as.character(scenario_labels(table[1, ], shared)), "(?<=,) ", perl = TRUE)[[1]],
    fill = TRUE
  )
  writeLines("")
  print(shown, ...)
  unreachable <- which(!is.na(table$reason))
  writeLines(sprintf("Row %s: %s", row.names(table)[unreachable], table$reason[unreachable]))
  writeLines(c("", strwrap(study_assumptions(x), getOption("width"))))
  print_cautions(cautions_of(x))
}

#' What a power analysis allows for, in sentences
#' @param x (`scar_power` or `scar_sample_size`) The result.
#' @noRd
study_assumptions <- function(x) {
  stochastic <- as.data.frame(x)$stochastic
  cautious <- result_info(x)$cautious
  limits <- c(
    prevalence = "the lower limit of prevalence", resight = "the upper resight rate",
    survival = "the upper limit of survival", growth = "the lower limit of growth"
  )
  c(
    if (all(stochastic)) {
      "Chance births and deaths are allowed for."
    } else if (any(stochastic)) {
      "Chance births and deaths are allowed for in small stocks, and where they cost power."
    } else {
      "Chance births and deaths are left out."
    },
    if (anyNA(as.data.frame(x)$resight)) {
      "Sightings repeat a whale as often as they would by chance, and those repeats are dropped."
    },
    if (length(cautious) > 0) {
      sprintf("The cautious column is for %s.", paste(
        sprintf("%s (%s)", limits[names(cautious)], ifelse(
          names(cautious) == "growth", format_number(cautious, 4), format_percent(cautious, 3)
        )),
        collapse = " and "
      ))
    }
  )
}

#' Draw a result against the first setting that varies, with a colour for the second and a panel for
#' each combination of the rest
#' @param y (`character(1)`) The column to draw.
#' @param across (`character(1)`) The setting on the x axis if none varies.
#' @inheritParams varying_settings
#' @noRd
scenario_plot <- function(table, y, across, except = character()) {
  settings <- varying_settings(table, c(y, except))
  # The default method follows from the other settings.
  if (length(setdiff(settings, c("method", "runs"))) > 0) {
    settings <- setdiff(settings, c("method", "runs"))
  }
  x <- c(settings, across)[1]
  colour <- settings[2]
  table$.colour <- if (is.na(colour)) factor(1) else as_levels(table[[colour]], colour)
  guide <- if (is.na(colour)) "none" else "legend"
  table$.panel <- scenario_labels(table, settings[-(1:2)])
  joined <- is.numeric(table[[x]]) &&
    anyDuplicated(table[!is.na(table[[y]]), c(".colour", ".panel")]) > 0
  ggplot2::ggplot(table, ggplot2::aes(.data[[x]], .data[[y]], colour = .data$.colour)) +
    list(
      if (joined) ggplot2::geom_line(na.rm = TRUE),
      ggplot2::geom_point(size = if (length(unique(table[[x]])) > 20) 0.5 else 1.8, na.rm = TRUE),
      if (x %in% c("n", "years")) ggplot2::scale_x_continuous(breaks = whole_breaks),
      if (length(settings) > 2) {
        ggplot2::facet_wrap(".panel", labeller = ggplot2::label_wrap_gen(30))
      }
    ) +
    scale_levels(nlevels(table$.colour), "colour", guide = guide) +
    ggplot2::labs(x = scar_setting_labels[[x]], colour = unname(scar_setting_labels[colour])) +
    theme_cetastat()
}

#' @export
print.scar_power <- function(x, digits = 3, ...) {
  print_scenarios(x, "Power to detect a trend in scarring", digits, ...)
  invisible(x)
}

#' Power curves, and where they reach a target
#'
#' @param x,object (`scar_power`) From [scar_power()].
#' @param target (`numeric(1)`) The power wanted.
#' @param ... Not used.
#' @return `plot()` returns a ggplot of power against the first setting that varies, with a dashed
#'   line at `target`. `summary()` returns a data frame with a row for each curve: its settings,
#'   `least_n`, the least `n` tried that reaches `target` or else `NA`, and `max_power`.
#' @family scar power
#' @examples
#' power <- scar_power(seq(10, 250, 20), c(2, 5, 10), 0.97, c(1, 1.082), 4469, 0.273, seed = 1)
#' plot(power)
#' summary(power, target = 0.9)
#' @export
plot.scar_power <- function(x, target = 0.8, ...) {
  check_no_dots(...)
  check_number(target, above = 0, below = 1)
  table <- scenario_table(x)
  scenario_plot(table, "power", "n", except = if ("effort" %in% names(table)) "n") +
    ggplot2::geom_hline(yintercept = target, linetype = "dashed", colour = "grey40") +
    ggplot2::scale_y_continuous("Power", limits = c(0, 1), breaks = 0:5 / 5)
}

#' @rdname plot.scar_power
#' @export
summary.scar_power <- function(object, target = 0.8, ...) {
  check_no_dots(...)
  check_number(target, above = 0, below = 1)
  table <- scenario_table(object)
  settings <- union("years", varying_settings(table, "n"))
  curve <- scenario_labels(table, settings)
  least <- as.vector(tapply(ifelse(table$power >= target, table$n, Inf), curve, min))
  data.frame(
    table[!duplicated(curve), settings, drop = FALSE],
    least_n = replace(least, is.infinite(least), NA),
    max_power = as.vector(tapply(table$power, curve, max)), row.names = NULL
  )
}

#' A result with at least one scenario, as a plain table
#' @param x (`scar_table`) The result.
#' @noRd
scenario_table <- function(x) {
  as_table(x, arg = "x")
}

#' @export
print.scar_sample_size <- function(x, digits = 3, ...) {
  print_scenarios(x, "Least photo effort that detects a trend in scarring", digits, ...)
  invisible(x)
}

#' @export
summary.scar_sample_size <- function(object, ...) {
  table <- scenario_table(object)
  data.frame(
    table[c(varying_settings(table, c("n", "years")), "n", "years")],
    total = table$n * (table$years + 1), power = table$power,
    table[endsWith(names(table), "_cautious")]
  )
}

#' @export
plot.scar_sample_size <- function(x, ...) {
  table <- scenario_table(x)
  unknown <- result_info(x)$unknown
  unreachable <- sum(is.na(table[[unknown]]))
  scenario_plot(table, unknown, setdiff(c("n", "years"), unknown)) +
    ggplot2::scale_y_continuous(limits = c(0, max(table[[unknown]], 1, na.rm = TRUE))) +
    ggplot2::labs(
      y = scar_setting_labels[[unknown]],
      caption = if (unreachable > 0) {
        sprintf("Not drawn: %d of %d scenarios, out of reach.", unreachable, nrow(table))
      }
    )
}
