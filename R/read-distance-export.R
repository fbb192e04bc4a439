# The data sheet of Distance for Windows. Its header is a row of layers over a row of fields, then
# perhaps rows of types, units and sources; or else one row of "Layer*Field".

#' Rewrite a grid from Distance for Windows as a flat file with one row of names
#' @param grid (`list`) From `read_grid()`.
#' @param rows (`integer`) The rows that are neither empty nor skipped.
#' @return The grid with the row of its `header`, or `NULL` for any other file.
#' @noRd
flatten_distance_export <- function(grid, rows) {
  header <- distance_export_header(grid$cells[utils::head(rows, 20), , drop = FALSE])
  if (is.null(header)) {
    return(NULL)
  }
  body <- rows[-seq_len(max(header$rows))]
  layer <- distance_layers(header$layer)
  field <- tolower(header$field)
  points <- any(startsWith(tolower(header$layer), "point"))
  names <- flatfile_names(header, layer, field, points)
  for (depth in 3:1) {
    children <- which(layer == distance_layer_names[depth + 1] | layer == "observation")
    grid <- repeat_parent_records(grid, body, which(layer == distance_layer_names[depth]), children)
  }
  grid <- separate_shared_labels(grid, body, layer, field)
  multipliers <- header$field[layer == "study" & !field %in% c("id", "label", "shape", "")]
  if (length(multipliers) > 0) caution_reading("unused_multipliers", fields = abridge(multipliers))
  units <- header$unit[match(c("distance", "radial", "Effort", "Area", "angle"), names)]
  added <- list(
    distance.unit = if ("distance" %in% names) units[1] else units[2],
    Effort.unit = if ("Effort" %in% names) if (points) "visits" else units[3],
    Area.unit = if ("Area" %in% names) units[4],
    angle.unit = if (!"distance" %in% names && "angle" %in% names) units[5]
  )
  grid$cells[rows[header$rows], ] <- ""
  grid$header <- rows[max(header$rows)]
  grid$cells[grid$header, ] <- names
  grid$units <- unlist(added)
  note_reading(
    "Read an export of Distance for Windows as a flat file of {if (points) 'point' else 'line'}
     transects. Its units are in {.field {names(grid$units)}}."
  )
  grid
}

#' The `layer`, `field` and `unit` of each column, and the `rows` that hold them, or `NULL`
#' @param cells (`matrix`) The first rows that are not empty.
#' @noRd
distance_export_header <- function(cells) {
  is_distance <- grepl("^(observation ?[*] ?)?(perp|radial) distance$", lower_cells(cells))
  first <- min(row(cells)[is_distance], Inf)
  if (is.infinite(first)) {
    return(NULL)
  }
  field <- cells[first, ]
  if (any(startsWith(lower_cells(field), "observation") & grepl("*", field, fixed = TRUE))) {
    rows <- first
    layer <- sub(" ?[*].*|^[^*]*$", "", field)
    field <- sub("^[^*]*[*] ?", "", field)
  } else if ("observation" %in% lower_cells(cells[first - 1, ])) {
    rows <- first - 1:0
    # A layer may be named only over its first field.
    layer <- cells[first - 1, ]
    layer <- c("", layer[layer != ""])[cumsum(layer != "") + 1]
  } else {
    return(NULL)
  }
  unit <- rep(NA_character_, length(field))
  for (i in intersect(first + 1:3, seq_len(nrow(cells)))) {
    if (any(looks_like_value(cells[i, ]))) break
    rows <- c(rows, i)
    if (!any(tolower(cells[i, ]) %in% c("decimal", "integer", "int", "ext"))) unit <- cells[i, ]
  }
  unit[tolower(unit) %in% c("", "n/a", "[none]", "none")] <- NA
  list(layer = layer, field = field, unit = unit, rows = rows)
}

distance_layer_names <- c("study", "stratum", "sample", "observation")

distance_layers <- function(layer) {
  kinds <- c(
    study = "^(study area|global)$", stratum = "^(region|stratum)$", sample = "transect$|^sample$",
    observation = "^observation$"
  )
  kind <- character(length(layer))
  for (name in names(kinds)) kind[grepl(kinds[[name]], layer, ignore.case = TRUE)] <- name
  kind
}

flatfile_names <- function(header, layer, field, points) {
  known <- c(
    "stratum label" = "Region.Label", "stratum area" = "Area", "sample label" = "Sample.Label",
    "sample line length" = "Effort", "observation perp distance" = "distance",
    "observation cluster size" = "size", "observation angle" = "angle",
    "observation radial distance" = if (points) "distance" else "radial",
    "sample survey effort" = if (points || !"line length" %in% field) "Effort"
  )
  names <- unname(known[paste(layer, field)])
  # Strata in a layer that the user renamed would otherwise be pooled without a word.
  placed <- field %in% c("label", "area", "line length", "cluster size")
  layers <- unique(header$layer[placed & layer == "" & header$layer != ""])
  if (length(layers) > 0) caution_reading("unknown_layer", layers = abridge(layers))
  shared <- field %in% c("id", field[duplicated(field)], tolower(flatfile_columns)) &
    field != "object" & field != "" & header$layer != ""
  own <- ifelse(shared, paste(header$layer, header$field, sep = "."), header$field)
  ifelse(is.na(names), own, names)
}

# The data sheet shows a stratum or transect only beside the first of its records.
repeat_parent_records <- function(grid, body, columns, children) {
  has <- function(columns) rowSums(grid$cells[body, columns, drop = FALSE] != "") > 0
  given <- has(columns)
  below <- cumsum(given) > 0 & has(children)
  from <- body[given][cumsum(given)[below]]
  grid$cells[body[below], columns] <- grid$cells[from, columns]
  if (!is.null(grid$numbers)) grid$numbers[body[below], columns] <- grid$numbers[from, columns]
  grid
}

# Distance knows a stratum or transect by its ID, so labels may be empty or shared.
separate_shared_labels <- function(grid, body, layer, field) {
  stratum <- ""
  for (parent in c("stratum", "sample")) {
    columns <- match(paste(parent, c("id", "label")), paste(layer, field))
    if (anyNA(columns)) next
    id <- grid$cells[body, columns[1]]
    label <- grid$cells[body, columns[2]]
    key <- paste(stratum, label)
    unclear <- id != "" & (label == "" | key %in% key[id != id[match(key, key)]])
    grid$cells[body[unclear], columns[2]] <- trimws(paste0(label, " #", id))[unclear]
    if (!is.null(grid$numbers)) grid$numbers[body[unclear], columns[2]] <- NA
    stratum <- id
  }
  grid
}

#' Add the units to a flat file from Distance, and perpendicular distances if it has radial ones
#' @param data (`data.frame`) The table.
#' @param units (`character` or `NULL`) Named by the columns that they become.
#' @noRd
finish_distance_export <- function(data, units) {
  if ("angle.unit" %in% names(units)) {
    unit <- tolower(units[["angle.unit"]])
    half_turn <- c(deg = 180, rad = pi, gra = 200, gon = 200)[substr(unit, 1, 3)]
    if (!is.na(half_turn)) {
      number <- function(column) as_numbers(data[[column]], column, allow_missing = TRUE)
      seen <- !is.na(number("radial"))
      angle <- as_numbers(data$angle, "angle", allow_missing = !seen)
      data$distance <- number("radial") * abs(sinpi(angle / half_turn[[1]]))
    } else {
      caution_reading("unknown_angle_unit")
    }
  }
  for (column in names(units)) data[[column]] <- units[[column]]
  data
}
