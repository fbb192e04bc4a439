# An assessment's outlook, and the surveys that would show it.

# A stock that grows more slowly than PBR assumes can meet its limit and still be lost.
describe_shortfall <- function(outlook, label) {
  last <- summary(outlook)
  last <- last[last$label == label, ]
  if (last$p_decline > 0.5) {
    "That meets the PBR, but the stock probably declines even so."
  }
}

describe_margin <- function(x) {
  as_is <- summary(x$outlook)[1, ]
  if (x$outcome$verdict != "within" && !as_is$best_case && as_is$p_decline < 0.5) {
    paste(
      "That the stock may hold its own as things are does not change the verdict. PBR keeps a",
      "margin for errors in the inputs and for slower growth, and the projection has none."
    )
  }
}

# The SD between years of a stock whose own is not known: that of North Atlantic right whales from
# 2015 to 2024, which were counted closely enough to show it.
usual_sd_years <- 0.05

# A trend's SD between years. It is 0 where no series shows any beyond the errors of its surveys.
own_sd_years <- function(x) {
  deaths_of(x)$growth[["sd_years"]] %||% 0
}

#' The chance that surveys like today's would see what is projected, and a halving
#' @param x (`stock_assessment`) An assessment with its `outlook`.
#' @return A table of `trend_power()`, with the `label` of each change.
#' @noRd
survey_plans <- function(x) {
  years <- 15
  paths <- plain_table(x$outlook)
  later <- paths[paths$year == years, ]
  # A best case is no change to plan for.
  labels <- if (!result_info(x$outlook)$best_case) leading_labels(x)
  change <- later$abundance[match(labels, later$label)] / paths$abundance[1] - 1
  # An abundance that was given as exact says nothing of the surveys to come.
  cv <- if (x$pbr$cv > 0) min(x$pbr$cv, 3) else 0.2
  sd_years <- own_sd_years(x)
  plans <- trend_power(cv, years, c(pmax(change, -0.999), -0.5),
    every = c(1, 5), sd_years = if (sd_years > 0) sd_years else usual_sd_years
  )
  data.frame(label = c(labels, "A halving"), plain_table(plans))
}

describe_surveys <- function(x) {
  plans <- split(x$surveys, x$surveys$every)
  yearly <- plans[[1]]
  what <- sprintf("%s under %s", describe_change(yearly$change), format_values(yearly$label))
  what[length(what)] <- "a halving"
  paste(collapse = " ", c(
    sprintf(
      "Take %s of surveys with %s CV of %s.", describe_years(yearly$years[1]),
      if (x$pbr$cv > 0) "today's" else "a", format_number(yearly$cv[1], 2)
    ),
    if (yearly$sd_years[1] > 0) {
      sprintf(
        "The stock itself %s about its trend with an SD of %s, which hides small changes.",
        if (own_sd_years(x) > 0) "has varied" else "is assumed to vary",
        format_percent(yearly$sd_years[1])
      )
    },
    sprintf(
      "The chance of detecting %s is %s with a survey each year, and %s with one every %s.", what,
      describe_exceedance(yearly$power), describe_exceedance(plans[[2]]$power),
      describe_years(plans[[2]]$every)
    ),
    describe_steady(yearly),
    if (yearly$power[nrow(yearly)] < 0.8) "So finding no trend would not show safety."
  ))
}
