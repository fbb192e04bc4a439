#' The mean position of each group of rows, and how far its farthest row is from that, in km
#' @param index (`integer`) Each row's group, from 1 with none skipped.
#' @inheritParams in_space
#' @noRd
mean_positions <- function(positions, index) {
  first <- positions[match(seq_len(max(index)), index), ]
  steps <- as.matrix(positions) - as.matrix(first)[index, , drop = FALSE]
  if (is_geographic(positions)) steps[, 1] <- wrap_longitude(steps[, 1])
  means <- first + rowsum(steps, index) / tabulate(index)
  if (is_geographic(positions)) means$lon <- wrap_longitude(means$lon)
  rownames(means) <- NULL
  distance <- sqrt(rowSums((in_space(positions) - in_space(means)[index, , drop = FALSE])^2))
  list(positions = means, spread = vapply(split(distance, index), max, 0))
}

# Rows of one site may be this far apart, in km, before they are doubted to be one place.
site_radius_km <- 1

#' Each group's position, if the data have longitudes and latitudes and each group is one place
#' @param data (`data.frame`) The rows.
#' @param groups (`list`) From `row_groups()`.
#' @noRd
sites_in_data <- function(data, groups) {
  positions <- tryCatch(as_positions(data, NULL, NULL, "data"),
    cetastat_error = function(error) NULL, cetastat_warning_units = function(warning) NULL
  )
  if (length(groups$table) == 0 || !is_geographic(positions)) {
    return(NULL)
  }
  means <- mean_positions(positions, groups$index)
  others <- groups$table[setdiff(names(groups$table), c("lon", "lat"))]
  if (all(means$spread <= site_radius_km) && length(others) > 0) cbind(others, means$positions)
}

#' The position of each group, from a table of sites
#' @param groups (`data.frame`) The groups' columns.
#' @param sites (`data.frame` or `sf`) The user's table.
#' @param positions (`data.frame`) The positions of its rows.
#' @noRd
locate_groups <- function(groups, sites, positions) {
  keys <- names(groups)[fold_text(names(groups)) %in% fold_text(names(sites))]
  if (length(keys) == 0) {
    stop_cetastat(c(
      "{.arg sites} has no column that names the sites.",
      i = "It needs {.field {names(groups)}}. Its columns are {.field {names(sites)}}."
    ), "column")
  }
  sites <- as_table(sites, keys, strict = FALSE)[keys]
  row <- match_groups(groups[keys], sites)
  labels <- group_labels(groups[keys])
  if (anyNA(row)) {
    stop_cetastat(
      "{.arg sites} has no position for {.field {keys}} {.val {unique(labels[is.na(row)])}}.",
      "level"
    )
  }
  site <- match_groups(sites, sites)
  site <- match(site, unique(site))
  means <- mean_positions(positions, site)
  scattered <- unique(labels[means$spread[site[row]] > site_radius_km])
  own <- if (length(scattered) > 0) {
    raise_caution("scattered_site", sites = scattered, km = site_radius_km)
  }
  located <- data.frame(means$positions[site[row], ], row.names = NULL)
  with_cautions(located, c(cautions_of(positions), own))
}
