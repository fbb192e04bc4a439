#' Read an assessment of a region's stocks
#'
#' `print()` lists the stocks by verdict, and `summary()` counts them. Rows that you take with `[`
#' or [subset()] can be printed, plotted and reported as the whole can.
#'
#' @param x,object (`regional_assessment`) From [assess_stocks()].
#' @param what (`character(1)`) The table: see below.
#' @param row.names,optional,... (`any`) Not used.
#' @return `plot()` gives a ggplot of each stock's deaths over its PBR, where both are known.
#'   `summary()` gives a row for each `verdict`, with the number of `stocks`, and how many of them
#'   are `strategic` and meet the `zero_goal`. `as.data.frame()` gives one of these tables.
#'
#' | `what` | Columns |
#' |---|---|
#' | `"stocks"` | Those of [assess_stocks()] |
#' | `"sources"` | Each `stock` and `source`; whether it is `gear`; its `deaths` and their `cv` |
#' | | its `least_deaths`, and whether it is a `minimum`; its `share_of_pbr` and `category` |
#' | `"fisheries"` | Each fishery, as `source`; its most serious `category` over the stocks |
#' | | the `stock` that sets it, and its `share_of_pbr` |
#' | | `minimum`, if deaths or a PBR that are not known might make it more serious |
#' | `"conflicts"` | Each `stock` whose figures disagree; its `pbr` and `published_pbr` |
#' | | its `n_min`, and the `implied_n_min` of its abundance and CV |
#' @examples
#' region <- assess_stocks(simulated_stocks, simulated_stock_deaths, year = 2024, seed = 1)
#' summary(region)
#' head(as.data.frame(region, what = "sources"))
#' plot(subset(region, strategic))
#' @name stocks-methods
NULL

#' @rdname stocks-methods
#' @export
as.data.frame.regional_assessment <- function(x, row.names = NULL, optional = FALSE, ...,
                                              what = "stocks") {
  table <- switch(check_choice(what, c("stocks", "sources", "fisheries", "conflicts")),
    stocks = return(plain_table(x)),
    sources = {
      sources <- of_stocks(x, "sources")
      sources$deaths <- known_deaths(sources$deaths, sources$minimum)
      sources$cv[is.infinite(sources$cv)] <- NA
      sources[setdiff(names(sources), c("last", "is_fishery"))]
    },
    fisheries = fisheries_table(of_stocks(x, "sources")),
    conflicts = of_stocks(x, "conflicts")
  )
  rownames(table) <- NULL
  table
}

#' The rows of a stored table that are about the stocks which a result still has
#' @param x (`regional_assessment`) The result.
#' @param name (`character(1)`) The table.
#' @noRd
of_stocks <- function(x, name) {
  info <- result_info(x)
  # As when two results are bound by rows, which keeps only the first one's details.
  if (!all(x$stock %in% c(NA, names(info$by_stock)))) {
    stop_damaged("stock", "names stocks that were not assessed in it")
  }
  table <- info[[name]]
  table[table$stock %in% x$stock, ]
}

# The List of Fisheries gives a fishery the most serious category that any stock puts it in.
fisheries_table <- function(sources) {
  rows <- sources[sources$is_fishery, ]
  rows <- rows[order(match(rows$category, fishery_categories), -rows$share_of_pbr), ]
  fishery <- fold_text(rows$source)
  # What one fishery takes unseen can bring the others over the tenth of PBR that spares them all.
  is_open <- rows$stock %in% rows$stock[rows$minimum | is.na(rows$category)]
  rows$minimum <- fishery %in% fishery[is_open] & !rows$category %in% "I"
  rows[!duplicated(fishery), c("source", "category", "stock", "share_of_pbr", "minimum")]
}

#' @export
`[.regional_assessment` <- function(x, ...) {
  keep_if_whole(NextMethod(), x)
}

stock_verdicts <- c("exceeds", "uncertain", "undetermined", "within")

# From the most pressing. A row that a subscript of `NA` made is no stock.
ranked_stocks <- function(x) {
  table <- plain_table(x)
  table <- table[!is.na(table$stock), ]
  table[order(match(table$verdict, stock_verdicts), -table$ratio), ]
}

#' @rdname stocks-methods
#' @export
summary.regional_assessment <- function(object, ...) {
  table <- ranked_stocks(object)
  count <- function(on) tabulate(match(table$verdict[which(on)], stock_verdicts), 4)
  data.frame(
    verdict = stock_verdicts, stocks = count(!is.na(table$verdict)),
    strategic = count(table$strategic), zero_goal = count(table$zero_goal)
  )
}

#' @export
print.regional_assessment <- function(x, ...) {
  findings <- describe_region(x)
  findings[2] <- paste(c(findings[2], region_doubts(x)), collapse = " ")
  writeLines(strwrap(findings, getOption("width")))
  table <- readable_stocks(x)
  # The name comes last, so that a long one is neither cut nor wraps the table.
  cells <- Map(function(column, name) {
    format(c(name, or_else(column, "unknown")), justify = "right")
  }, table[2:6], names(table)[2:6])
  lines <- do.call(paste, c(unname(cells), list(c("Stock", table$Stock), sep = "  ")))
  for (verdict in unique(table$Verdict)) {
    writeLines(c("", verdict, lines[c(TRUE, table$Verdict == verdict)]))
  }
  print_cautions(cautions_of(x))
  invisible(x)
}

#' @rdname stocks-methods
#' @export
plot.regional_assessment <- function(x, ...) {
  check_no_dots(...)
  table <- ranked_stocks(x)
  data <- table[!is.na(table$ratio), ]
  if (nrow(data) == 0) {
    stop_cetastat("No stock has both a PBR and deaths, so there is nothing to plot.", "empty")
  }
  data <- data[order(data$ratio), ]
  data$stock <- factor(data$stock, unique(data$stock))
  data$low <- pmin(data$least_deaths, data$lcl, na.rm = TRUE) / data$pbr
  data$high <- pmax(data$deaths, data$ucl, na.rm = TRUE) / data$pbr
  drawn <- c("ratio", "low", "high")
  data[drawn] <- lapply(data[drawn], pmax, least_drawn_ratio)
  colours <- rlang::set_names(plot_colours[c("red", "orange", "blue")], stock_verdicts[-3])
  n_left <- nrow(table) - nrow(data)
  ggplot2::ggplot(data, ggplot2::aes(.data$ratio, .data$stock, colour = .data$verdict)) +
    ggplot2::geom_vline(xintercept = 1, linetype = "dashed") +
    ggplot2::geom_linerange(ggplot2::aes(xmin = .data$low, xmax = .data$high)) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$minimum), size = 2) +
    ggplot2::scale_x_continuous("Deaths over PBR",
      trans = "log10", breaks = 10^(-3:6),
      labels = function(x) paste0(format_number(x), ifelse(x > least_drawn_ratio, "", "\nor less"))
    ) +
    ggplot2::scale_y_discrete(NULL, labels = shorten_middle) +
    ggplot2::scale_colour_manual(NULL, values = colours, labels = upper_first) +
    ggplot2::scale_shape_manual(values = c(`FALSE` = 16, `TRUE` = 1), guide = "none") +
    ggplot2::labs(caption = paste(collapse = "\n", c(
      sprintf(
        "Dashed line: PBR. Bars: a stated range, or a %s interval.%s",
        format_percent(result_info(x)$settings$level, 4),
        if (any(data$minimum)) " Open points: minima." else ""
      ),
      if (n_left > 0) cli::pluralize("{n_left} undetermined stock{?s} {?is/are} not shown.")
    ))) +
    theme_cetastat() +
    ggplot2::theme(legend.position = "top", axis.text.y = ggplot2::element_text(size = 7.5))
}

# The axis is logarithmic, and many stocks have no deaths.
least_drawn_ratio <- 0.001

# Stocks' names start with the species and end with the waters, and both are needed.
shorten_middle <- function(text) {
  n <- nchar(text)
  ifelse(n > 64, paste0(substr(text, 1, 28), "...", substring(text, n - 32)), text)
}
