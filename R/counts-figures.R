# The pictures of `plot.zip_fit()` that show the animals rather than the sampler.

#' The first column with few levels that is a factor in some responses' or their prey's formulas
#' @param spec (`list`) From `count_spec()`.
#' @param response (`character`) The responses.
#' @return Its name, or `NULL`.
#' @noRd
first_factor <- function(spec, response) {
  columns <- lapply(spec$responses[with_prey(spec, response)], function(one) {
    variables <- as.list(attr(one$fixed$terms, "variables"))[-1]
    is_factor <- vapply(variables, deparse1, "") %in% names(one$fixed$levels)
    intersect(unlist(lapply(variables[is_factor], all.vars)), one$fixed$columns)
  })
  Find(function(column) length(unique(spec$data[[column]])) <= most_colours, unlist(columns))
}

as_group_factor <- function(table) {
  groups <- row_groups(table, if (length(table) > 0) names(table))
  factor(groups$index, labels = make.unique(group_labels(groups$table)))
}

by_response_panels <- function(response, part) {
  parts <- lapply(response, function(name) cbind(part(name), response = factor(name, response)))
  do.call(rbind, parts)
}

plot_raw_counts <- function(fit, response, by) {
  spec <- spec_of(fit)
  response <- all_responses(spec, response)
  groups <- row_groups(spec$data, by %||% first_factor(spec, response))
  colour <- as_group_factor(groups$table)[groups$index]
  bars <- by_response_panels(response, function(name) {
    bars <- value_bars(spec$responses[[name]])
    bins <- row_groups(stats::na.omit(data.frame(bars["middle"], colour)), c("middle", "colour"))
    cbind(bins$table, rows = tabulate(bins$index), width = bars$width)
  })
  bars$top <- stats::ave(bars$rows, bars$response, bars$middle, FUN = cumsum)
  ggplot2::ggplot(bars, ggplot2::aes(
    xmin = .data$middle - 0.45 * .data$width, xmax = .data$middle + 0.45 * .data$width,
    ymin = .data$top - .data$rows, ymax = .data$top, fill = .data$colour
  )) +
    ggplot2::geom_rect() +
    ggplot2::facet_wrap("response", scales = "free") +
    scale_levels(nlevels(colour), "fill", guide = level_guide(colour)) +
    ggplot2::labs(
      x = upper_first(value_noun(spec, response)), y = "Rows of data",
      fill = toString(names(groups$table))
    )
}

# The `middle` of each row's bar, and their `width`. Among amounts, zeros have a bar to themselves.
value_bars <- function(response) {
  count <- response$count
  largest <- max(count, na.rm = TRUE)
  if (family_of(response)$whole || largest == 0) {
    width <- ceiling((largest + 1) / 60)
    return(list(middle = count %/% width * width + (width - 1) / 2, width = width))
  }
  list(middle = (ceiling(count / largest * 60) - 0.5) * largest / 60, width = largest / 60)
}

default_abundance_groups <- function(spec, response) {
  terms <- grouping_terms(spec, with_prey(spec, response))
  sizes <- vapply(terms, function(term) length(term$levels), 0)
  coarsest <- if (any(sizes <= most_colours)) terms[[which.min(sizes)]]$columns
  union(first_factor(spec, response), coarsest)
}

#' The bands of each group's mean `lambda`, with only the random terms that the groups determine
#' @param fit (`zip_fit`) The fit.
#' @param response (`character`) The responses.
#' @param by (`character` or `NULL`) The columns.
#' @inheritParams cetastat-parallel
#' @noRd
abundance_bands <- function(fit, response, by, threads) {
  spec <- spec_of(fit)
  groups <- row_groups(spec$data, by)
  re_formula <- determined_formula(spec, match(groups$index, groups$index))
  several <- length(groups$table) > 1
  by_response_panels(response, function(name) {
    query <- posterior_query(fit, "conditional", name, re_formula = re_formula)
    means <- query_group_means(query, groups$index, unname(band_probs), threads)
    cbind(
      as_bands(means[, -1, drop = FALSE]),
      label = as_group_factor(if (several) groups$table[-1] else groups$table),
      colour = as_group_factor(groups$table[seq_len(min(1, length(groups$table)))])
    )
  })
}

#' An `re_formula` of the terms that have one level in each group, and of every field
#'
#' A field stays because it may be all that sets the groups' places apart.
#'
#' @param first_rows (`integer`) For each row, the first of its group.
#' @inheritParams first_factor
#' @noRd
determined_formula <- function(spec, first_rows) {
  is_determined <- function(columns) {
    all(vapply(spec$data[columns], function(x) all(x == x[first_rows]), NA))
  }
  bar <- function(left, columns) {
    group <- Reduce(function(a, b) call(":", a, b), rlang::syms(columns))
    if (is_determined(columns)) list(call("(", call("|", left, group)))
  }
  intercepts <- lapply(random_terms(spec$responses), function(term) bar(1, term$columns))
  others <- map_terms(spec, function(term, response) {
    variables <- unname(term[["variables"]])
    switch(term$kind,
      slope = bar(term$formula[[2]], term$group$columns),
      series = if (is_determined(term$columns)) list(rlang::call2(term$dynamics, !!!variables)),
      field = list(rlang::call2("field", variables[[1]], variables[[2]], time = variables[3][[1]]))
    )
  })
  calls <- c(do.call(c, intercepts), others)
  rlang::new_formula(NULL, Reduce(function(a, b) call("+", a, b), calls, 0))
}

plot_group_abundance <- function(fit, response, by, threads) {
  spec <- spec_of(fit)
  response <- all_responses(spec, response)
  by <- names(row_groups(spec$data, by %||% default_abundance_groups(spec, response))$table)
  several <- length(by) > 1
  bands <- abundance_bands(fit, response, if (length(by) > 0) by, threads)
  if (!several) bands$colour <- NULL
  medians <- if (several) {
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$median, colour = .data$colour),
      abundance_bands(fit, response, by[1], threads),
      linetype = "dashed", linewidth = 0.3, show.legend = FALSE
    )
  }
  band_plot(bands, dodge = several) +
    medians +
    ggplot2::facet_wrap("response", scales = "free_x") +
    ggplot2::labs(
      x = sprintf("Expected %s when available (%s)", value_noun(spec, response), band_note),
      y = toString(if (several) by[-1] else by), colour = by[1]
    )
}

plot_random_effects <- function(fit, response, group, by) {
  spec <- spec_of(fit)
  chosen <- all_responses(spec, response)
  term <- choose_term(spec, rev(chosen), group)
  has_term <- function(name) {
    group_key(term) %in% vapply(grouping_terms(spec, name), group_key, "") || has_field(spec, name)
  }
  response <- if (is.null(response)) Filter(has_term, chosen) else chosen
  colours <- level_colours(spec, term, by, first_factor(spec, response))
  bands <- by_response_panels(response, function(name) {
    choose_term(spec, name, group_key(term))
    effect <- level_effects(name, fit, term, total = FALSE)
    cbind(bands_of(seq_along(term$levels), effect), colour = colours$colour)
  })
  labels <- make.unique(term$levels)
  # Years and dates keep their order. Names have none, so they go by the first response's effect.
  has_names <- is_categorical(spec$data[[term$columns[1]]])
  within <- if (has_names) -bands$median[seq_along(labels)] else seq_along(labels)
  bands$label <- factor(labels, labels[order(colours$colour, within)])
  band_plot(bands) +
    zero_line() +
    ggplot2::facet_wrap("response", nrow = 1) +
    ggplot2::labs(
      x = sprintf("%s (%s)", effect_title(spec, response), band_note),
      caption = if (has_field(spec, response)) "With the field, averaged over each level's rows.",
      y = paste(term$columns, collapse = ":"), colour = colours$title
    )
}

# A default column that varies within a level gives no colour. One that the user chose is an error.
level_colours <- function(spec, term, by, default) {
  groups <- row_groups(spec$data, by %||% term$by$column %||% default)
  of_level <- groups$index[match(seq_along(term$levels), term$index)]
  title <- toString(names(groups$table))
  if (all(of_level[term$index] == groups$index)) {
    return(list(colour = as_group_factor(groups$table)[of_level], title = title))
  }
  if (!is.null(by)) {
    stop_cetastat(
      "{.field {title}} can't give the colours: it varies within a {.field {term$name}}.",
      "argument"
    )
  }
  list(colour = factor(character(length(of_level))))
}

plot_prey_curve <- function(fit, response, prey, threads) {
  spec <- spec_of(fit)
  predators <- names(Filter(function(one) length(one$prey) > 0, spec$responses))
  if (length(predators) == 0) {
    stop_cetastat("The model has no {.fn latent} term, so there is no curve to draw.", "argument")
  }
  response <- check_choice(response %||% utils::tail(predators, 1), predators, "response")
  eaten <- spec$responses[[response]]$prey
  prey <- check_choice(prey %||% eaten[1], eaten, "prey")
  medians <- function(name) {
    offset <- spec$responses[[name]]$fixed$offset
    link <- query_summary(posterior_query(fit, "link", name), threads, 0.5)[, 3]
    link_of(spec, name)$linkinv(link - offset + mean(offset))
  }
  points <- unique(data.frame(prey = medians(prey), median = medians(response)))
  at <- seq(sqrt(min(points$prey)), sqrt(max(points$prey)), length.out = 60)^2
  curve <- prey_curve(fit, response, prey, at, threads)
  ribbon <- function(ends) ggplot2::geom_ribbon(ends, fill = plot_colours[["blue"]], alpha = 0.2)
  ggplot2::ggplot(curve, ggplot2::aes(.data$prey, .data$median)) +
    ribbon(ggplot2::aes(ymin = .data$lcl, ymax = .data$ucl)) +
    ribbon(ggplot2::aes(ymin = .data$lower, ymax = .data$upper)) +
    ggplot2::geom_point(data = points, colour = "grey30", size = 0.8, alpha = 0.6) +
    ggplot2::geom_line(colour = plot_colours[["blue"]], linewidth = 0.9) +
    ggplot2::labs(
      x = mean_title(spec, prey), y = mean_title(spec, response),
      caption = paste0("When available: ", band_note, ".\nPoints are the fitted rows.")
    )
}

link_of <- function(spec, response) {
  stats::make.link(family_of(spec$responses[[response]])$link)
}

#' The bands of a predator's `lambda` at some values of its prey's, each for one trial
#'
#' On the links' scales each draw is a line of slope `alpha` through the two mean predictors.
#'
#' @param response,prey (`character(1)`) The responses.
#' @param at (`numeric`) The prey's expected counts.
#' @inheritParams abundance_bands
#' @noRd
prey_curve <- function(fit, response, prey, at, threads) {
  spec <- spec_of(fit)
  mean_link <- function(name) {
    query <- posterior_query(fit, "link", name, re_formula = NA)
    average <- function(totals, groups) totals$sums / totals$n
    c(map_query_totals(query, rep(1L, nrow(spec$data)), average, threads))
  }
  links <- parameters_with(fit, "alpha", response)
  alpha <- column_draws(links$column[links$level == prey], fit)
  beyond_mean <- outer(-mean_link(prey), link_of(spec, prey)$linkfun(at), `+`)
  quantiles <- column_quantiles(mean_link(response) + alpha * beyond_mean, unname(band_probs))
  cbind(prey = at, as_bands(link_of(spec, response)$linkinv(quantiles)))
}
