#' @rdname rules-methods
#' @export
as.data.frame.cheapest_closure <- function(x, row.names = NULL, optional = FALSE, ...,
                                           what = "closed") {
  x <- upgrade_result(x)
  switch(check_choice(what, c("closed", "curve")), closed = x$where, curve = x$curve)
}

#' @export
summary.cheapest_closure <- function(object, ...) {
  upgrade_result(object)$outcome
}

describe_closure <- function(x) {
  one <- x$outcome
  needed <- x$tried$needed
  cost <- function(amount) {
    if (is.null(x$price)) format_cost(amount, x$tried$cost_unit) else format_number(amount)
  }
  is_uncertain <- one$ucl - one$lcl > 1e-9
  cut <- if (is_uncertain) {
    sprintf(
      "%s (%s interval %s to %s)", format_reached(one$cut), format_percent(x$tried$level, 4),
      format_reached(one$lcl), format_reached(one$ucl)
    )
  } else {
    format_reached(one$cut)
  }
  c(
    paste(collapse = " ", c(
      if (length(needed$blocks) > 0) "No closure can be called enough, and more may be needed.",
      sprintf(
        "For %s with a chance of %s, close %s of the %s units, at a cost of %s.",
        describe_goal(needed), format_percent(x$probability, 3), format_number(one$closed),
        format_number(one$units), cost(one$cost)
      ),
      sprintf(
        "That cuts risk by %s, with %s %s moved and %s removed.",
        cut, format_number(one$moved), line_unit(x$tried$places), format_number(one$removed)
      ),
      if (isTRUE(one$optimism >= 0.005)) {
        sprintf(
          "The estimates alone say %s, but a search picks the cells that were overestimated.",
          format_reached(one$cut + one$optimism)
        )
      },
      if (is_uncertain || needed$assessed) {
        sprintf(
          "On draws that did not choose it, the chance that it is enough is %s.",
          describe_enough(one$p_enough, needed)
        )
      },
      if (!is.na(one$enough)) if (one$enough) "It is enough." else "It is not shown to be enough."
    )),
    paste(
      if (one$proven) "Every cheaper closure was ruled out." else "It is the cheapest found.",
      sprintf(
        "The bound on the cost, if gear vanished and part of a unit could close, is %s.",
        cost(one$bound)
      )
    )
  )
}

#' @export
print.cheapest_closure <- function(x, ...) {
  print_findings(x, describe_closure(upgrade_result(x)))
}
