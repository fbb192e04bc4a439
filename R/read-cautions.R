# Each has the fact `file`, which is the file's name without its folder. The facts `cells` and
# `lines` are the first few cells or rows at fault, and the lines of them all.

read_caution_types <- list(
  other_sheets = list(
    kind = "read", severity = "note",
    text = "Only sheet {format_values(sheet)} of {file} was read, and not
            {toString(format_values(others))}.",
    advice = "For another, give `sheet`."
  ),
  titles_left_out = list(
    kind = "read", severity = "note",
    text = "Left out what is above the header in {file}: {describe_rows(cells, lines)}.",
    advice = "To change that, give `skip`."
  ),
  units_left_out = list(
    kind = "read", severity = "note",
    text = "Left out a row of units in {file}: {describe_rows(cells, lines)}.",
    advice = "If it is data, give `keep_rows = TRUE`."
  ),
  data_above_header = list(
    kind = "rows", severity = "doubt",
    text = "Rows above the header of {file} look like data, and were left out:
            {describe_rows(cells, lines)}.",
    advice = "If they are data, move the header above them. If not, give `skip`."
  ),
  rows_left_out = list(
    kind = "rows", severity = "doubt",
    text = "Left out {what} in {file}: {describe_rows(cells, lines)}.",
    advice = "If they are data, give `keep_rows = TRUE`."
  ),
  header_repeats_left_out = list(
    kind = "rows", severity = "doubt",
    text = "Left out repeats of the header in {file}: {describe_cells(cells, lines)}."
  ),
  uneven_rows = list(
    kind = "rows", severity = "doubt",
    text = "Some rows of {file} do not have the header's {width} cell{?s}, and were read from the
            left: {describe_cells(cells, lines)}.",
    advice = "Check that their values are in the right columns."
  ),
  rows_within_cell = list(
    kind = "rows", severity = "block", check = "No row of a file was lost between quotes",
    text = "In {file}, the quoted cell from {describe_lines(lines)} seems to hold whole rows, which
            are then not counted.",
    advice = "If its quotes are strays or ditto marks, remove them or give `quote = \"\"`."
  ),
  header_like_data = list(
    kind = "header", severity = "block", check = "No row of a file was taken for its header",
    text = "Line {lines} of {file} was taken as the header, but it looks like data.",
    advice = "Give `header = FALSE` if the file has none, or `skip` to say where it is."
  ),
  cells_merged_sideways = list(
    kind = "cells", severity = "doubt",
    text = "In {file}, cells merged sideways gave their value to each of their columns: {ranges}.",
    advice = "If it is a sum over those columns, correct the workbook."
  ),
  cells_lost = list(
    kind = "cells", severity = "doubt",
    text = "In {file}, cells {cause} were read as missing: {ranges}.",
    advice = "If they should have values, correct the workbook."
  ),
  spreadsheet_errors = list(
    kind = "cells", severity = "doubt",
    text = "Spreadsheet errors in column {column} of {file} were read as missing:
            {describe_cells(cells, lines)}."
  ),
  missing_code = list(
    kind = "cells", severity = "doubt",
    text = "In column {column} of {file}, {describe_cells(cells, lines)}, which was read as a
            number.",
    advice = "If it means missing, list it in `na`."
  ),
  column_kept_as_text = list(
    kind = "type", severity = "doubt",
    text = "Column {column} of {file} was kept as text. It mostly holds {wanted}, but
            {describe_cells(cells, lines)}.",
    advice = "Correct the cells, list them in `na`, or ask for text with `types`."
  ),
  column_of_lists = list(
    kind = "type", severity = "doubt",
    text = "Column {column} of {file} was kept as text, since it may hold lists:
            {describe_cells(cells, lines)}.",
    advice = "Say whether it is \"text\" or \"number\" in `types`."
  ),
  more_such_columns = list(
    kind = "type", severity = "doubt",
    text = "In {file}, what was said of {column} also holds for {n} more column{?s}: {others}."
  ),
  unused_multipliers = list(
    kind = "multiplier", severity = "doubt",
    text = "The study area in {file} has {fields}, which no estimate uses by default.",
    advice = "If Distance had a multiplier there, give it to `estimate_abundance()`."
  ),
  unknown_layer = list(
    kind = "column", severity = "doubt",
    text = "The layer {format_values(layers)} of {file} is not one that the program Distance makes
            by default.",
    advice = "If it holds the strata or transects, rename its columns as `fit_detection()` asks."
  ),
  unknown_angle_unit = list(
    kind = "angle", severity = "doubt",
    text = "The file {file} does not say whether its angles are in degrees or radians.",
    advice = "For degrees, add a column `distance = radial * abs(sinpi(angle / 180))`."
  )
)
