# The errors of the whales, as the page takes them.

# The page's draws are fixed, so that the same rules always get the same answer.
explorer_draws <- 4000L
explorer_seed <- 1L

#' What the page draws its whales from
#'
#' Rows of whales that share one relative error are one `column` of draws.
#'
#' @param spent (`numeric(1)`) The bytes of the page's other data.
#' @inheritParams write_explorer
#' @noRd
explorer_errors <- function(map, spent) {
  whales <- map$whales
  if (!is.null(whales$draws)) {
    return(stored_errors(whales$draws, bytes = 0.75 * (9.4e6 - spent)))
  }
  period <- if (whales$persistence < 1) whales$period else 0 * whales$period
  site <- number_rows(list(whales$cell, period))
  column <- number_rows(list(site, whales$cv))
  of_site <- !duplicated(site)
  of_column <- !duplicated(column)
  plane <- on_plane(map$grid$positions)
  # The fewer the columns, the more draws are quick enough.
  count <- min(max(1000 * (8000 %/% max(column)), 1000), explorer_draws)
  is_exact <- all(whales$cv == 0)
  list(
    count = if (is_exact) 1 else count, isSample = !is_exact,
    lognormal = c(whales[c("range", "persistence")], lapply(FUN = pack_numbers, list(
      column = column - 1, site = site[of_column] - 1, cv = whales$cv[of_column],
      cell = whales$cell[of_site] - 1, period = period[of_site],
      east = plane$east, north = plane$north
    )))
  )
}

#' Stored draws in a byte each, whose 256 steps are even in the square root
#' @param draws (`matrix`) Draws by rows of whales.
#' @param bytes (`numeric(1)`) The room for them.
#' @noRd
stored_errors <- function(draws, bytes) {
  if (!all(is.finite(range(draws)))) stop_damaged("whales$draws", "has values that are not finite")
  count <- min(nrow(draws), explorer_draws, max(200, bytes %/% ncol(draws) - 16))
  roots <- sqrt(draws[ceiling(seq_len(count) * nrow(draws) / count), , drop = FALSE])
  ends <- apply(roots, 2, range)
  step <- (ends[2, ] - ends[1, ]) / 255
  codes <- without_nan(round((roots - rep(ends[1, ], each = count)) / rep(step, each = count)))
  list(
    count = count, isSample = count < nrow(draws),
    stored = list(
      low = pack_numbers(ends[1, ]), step = pack_numbers(step),
      codes = base64enc::base64encode(as.raw(codes))
    )
  )
}
