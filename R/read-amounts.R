# Percentages and money: numbers that carry a sign such as % or $.

currency_pattern <- paste0(
  "(?:[A-Z]{0,3}[$]|\u00a3|\u00a5|\u20ac|",
  "(?<![^- ])(?:USD|CAD|AUD|NZD|EUR|GBP|NOK|DKK|ISK|SEK|kr[.]?)(?![^ ]))"
)

#' Cells as the `number` and its `symbol`, which is `""` where there is none
#' @param text (`character`) The cells.
#' @noRd
split_amounts <- function(text) {
  number <- plain_dashes(text)
  symbol <- character(length(text))
  digits <- "[-+]?[.,]?[0-9](?:[0-9.,' ]{0,30}[0-9])?"
  forms <- c(
    sprintf("^([-+]?)(%s) ?(%s)$", currency_pattern, digits),
    sprintf("^(%2$s) ?(%%|%1$s)()$", currency_pattern, digits)
  )
  for (form in forms) {
    fits <- grepl(form, number, perl = TRUE)
    symbol[fits] <- sub(form, "\\2", number[fits], perl = TRUE)
    number[fits] <- sub(form, "\\1\\3", number[fits], perl = TRUE)
  }
  list(number = number, symbol = symbol)
}

#' A column's numbers, as shares if they are percentages
#' @param values (`numeric`) The numbers of its distinct cells, without their symbols.
#' @param column (`list`) From `field_column()`.
#' @noRd
finish_amounts <- function(values, column) {
  symbol <- split_amounts(column$text)$symbol
  first <- which(symbol != "")[1]
  if (is.na(first)) {
    return(values)
  }
  is_share <- symbol[first] == "%"
  # Beside 15%, a bare 0.5 may be a half or 0.5%. Accounts often give the currency only once.
  other <- which(symbol != symbol[first] & (symbol != "" | (is_share & values != 0)))[1]
  if (!is.na(other)) {
    pair <- sort(c(first, other))
    stop_cetastat(c(
      "Column {.field {column$name}} is not all in one unit:
       {describe_cells(column$text[pair], column$lines[pair])}.",
      i = "Write all its cells as percentages, or in one currency, or ask for text with
           {.arg types}."
    ), "ambiguous")
  }
  if (is_share) values <- values / 100
  note_reading(
    "Read {.field {column$name}} as {if (is_share) 'shares' else 'numbers, without the currency'}:
     {.val {column$text[first]}} is {format(values[first])}. For text, give {.arg types}.",
    column$name
  )
  values
}
