# Random slopes: each level of a group has a coefficient for each column of a model matrix.

slope_kind <- function() {
  # Small enough that any set of them is a correlation matrix.
  cor <- new_role(
    new_prior("uniform", min = -1, max = 1), character(), function(noise) 0.02 * tanh(noise),
    effect = "ran_pars", text = "LKJ(2), jointly"
  )
  new_term_kind(
    character(), NULL, build_slope, slope_rows, slope_grid, jags_slope,
    read = read_slope, parameters = list(cor = cor), covariance = slope_covariance,
    draw_new = draw_new_slopes
  )
}

#' What one bar stands for
#' @param bar (`call`) A call of `|` or `||`.
#' @param env (`environment`) The formula's.
#' @param text (`character(1)`) The formula, for messages.
#' @return Its `random` intercepts that are independent of all else, and its `terms` of slopes.
#' @noRd
parse_slopes <- function(bar, env, text) {
  groups <- parse_bar(bar, text)
  formula <- rlang::new_formula(NULL, bar[[2]], env)
  left <- bar_left_side(formula, bar, text)
  if (length(left$slopes) == 0) {
    return(list(random = groups))
  }
  if (!is.null(groups[[1]]$by)) refuse_bar(bar, text)
  is_joint <- rlang::is_call(bar, "|")
  keys <- c(rep("", left$has_intercept & is_joint), paste(left$slopes, "| "))
  list(
    random = if (left$has_intercept && !is_joint) groups,
    terms = lapply(groups, function(group) {
      written <- paste(group$columns, collapse = ":")
      label <- sprintf("(%s %s %s)", deparse1(bar[[2]]), deparse(bar[[1]]), written)
      list(
        kind = "slope", label = label, formula = formula, keys = paste0(keys, group_key(group)),
        group = group, is_joint = is_joint
      )
    })
  )
}

bar_left_side <- function(formula, bar, text) {
  if (identical(bar[[2]], 1)) {
    return(list(has_intercept = TRUE))
  }
  check_fixed_terms(formula, text)
  terms <- formula_terms(formula, text)
  left <- list(slopes = attr(terms, "term.labels"), has_intercept = attr(terms, "intercept") == 1)
  is_empty <- length(left$slopes) == 0 && !left$has_intercept
  if (is_empty || !is.null(attr(terms, "offset"))) refuse_bar(bar, text)
  left
}

build_slope <- function(term, data, context) {
  part <- linear_part(term$formula, data, term$label)
  group <- random_term(term$group, data)
  used <- which(term$is_joint | part$assign > 0)
  x <- part$x[, used, drop = FALSE]
  is_slope <- part$assign[used] > 0
  groups <- ifelse(is_slope, paste0(group$name, ".", term_name(colnames(x))), group$name)
  term$keys <- term$keys[match(part$assign[used], unique(part$assign[used]))]
  term$is_joint <- term$is_joint && length(used) > 1
  check_memory(2000 * length(group$levels) * length(used), term$label, "Give it fewer slopes.")
  size <- sqrt(colMeans(x^2))
  spread <- apply(x, 2, stats::sd)
  spread <- ifelse(is_slope & !is.na(spread) & spread > 0, spread, size)
  stems <- lapply(seq_along(used), function(j) {
    list(
      term_stem(
        "effect", groups[j], group$levels, variance = if (!term$is_joint) 1L, start = 1 / size[[j]]
      ),
      term_stem("var", groups[j], prior = prior_half_t(3, 2.5 / spread[[j]]), start = size[[j]]^-2)
    )
  })
  pairs <- outer(colnames(x), colnames(x), paste, sep = ", ")
  cor <- if (term$is_joint) list(term_stem("cor", group$name, pairs[upper.tri(pairs)]))
  term[c("name", "group", "groups", "used", "stems", "part")] <- list(
    groups[1], group[c("name", "columns", "keys", "levels")], groups, used,
    c(do.call(c, stems), cor), part[c("terms", "levels", "contrasts", "columns")]
  )
  term$rows <- list(bases = slope_bases(term, group$index, x))
  list(term)
}

slope_bases <- function(term, level, x) {
  bases <- lapply(seq_along(term$groups), function(j) list(lookups = list(lookup(level, x[, j]))))
  rlang::set_names(bases, term$groups)
}

# The group's columns, and then those of the model matrix.
read_slope <- function(term, data, fitted = data) {
  x <- linear_rows(term$part, fitted, data, term$label)$x[, term$used, drop = FALSE]
  list2DF(c(term_columns(term$group, data), as.data.frame(x)))
}

slope_rows <- function(term, values) {
  is_group <- seq_along(values) <= length(term$group$columns)
  x <- as.matrix(values[!is_group])
  level <- match_groups(values[is_group], term$group$keys)
  unseen <- is.na(level)
  labels <- do.call(paste, c(unname(values[unseen, is_group, drop = FALSE]), sep = "\t"))
  level[unseen] <- length(term$group$levels) + match(labels, unique(labels))
  list(
    bases = slope_bases(term, level, x), new = data.frame(label = unique(labels)),
    growth = x^2 * unseen
  )
}

# For each level, a line along the first slope, with any others at their means.
slope_grid <- function(term, values, n) {
  n_groups <- length(term$group$columns)
  along <- n_groups + which(term$groups != term$group$name)[1]
  line <- span_values(values[along], n)[[1]]
  first_rows <- match(seq_along(term$group$levels), term$rows$bases[[1]]$lookups[[1]]$level)
  grid <- values[rep(first_rows, each = length(line)), , drop = FALSE]
  grid[-seq_len(n_groups)] <- as.list(colMeans(values[-seq_len(n_groups)]))
  grid[[along]] <- rep(line, length(first_rows))
  list2DF(as.list(grid))
}

slope_covariance <- function(term, find) {
  if (term$is_joint) {
    parameters <- c(find("var", term$groups), find("cor", term$group$name))
    list(positions = find("effect", term$groups), factors = list(
      covariance_factor("correlated", length(term$groups), parameters),
      covariance_factor("identity", length(term$group$levels))
    ))
  }
}

draw_new_slopes <- function(term, new, posterior) {
  k <- length(term$groups)
  sd <- sqrt(posterior$get("var", term$groups))
  cor <- matrix(0, posterior$n, choose(k, 2))
  if (term$is_joint) cor <- posterior$get("cor", term$group$name)
  root <- correlation_roots(cor, k)
  drawn <- rep(list(matrix(0, posterior$n, nrow(new))), k)
  for (level in seq_len(nrow(new))) {
    noise <- with_seed(posterior$seed(new$label[level]), stats::rnorm(posterior$n * k))
    for (j in seq_len(k)) drawn[[j]][, level] <- sd[, j] * rowSums(root[[j]] * noise)
  }
  drawn
}

#' The Cholesky factors of many correlation matrices at once
#' @param cor (`matrix`) A row for each, with its correlations in the order of `upper.tri()`.
#' @param k (`integer(1)`) Their size.
#' @return For each row of the lower factor, a matrix with that row of every one.
#' @noRd
correlation_roots <- function(cor, k) {
  root <- rep(list(matrix(0, nrow(cor), k)), k)
  for (j in seq_len(k)) {
    for (i in seq_len(j - 1)) {
      left <- cor[, choose(j - 1, 2) + i] - rowSums(root[[i]] * root[[j]])
      root[[j]][, i] <- left / root[[i]][, i]
    }
    root[[j]][, j] <- sqrt(pmax(0, 1 - rowSums(root[[j]]^2)))
  }
  root
}

check_correlation_start <- function(covariance, values, spec) {
  factor <- covariance$factors[[1]]
  if (factor$kind != "correlated") {
    return(invisible())
  }
  positions <- factor$parameters[-seq_len(factor$size)]
  root <- correlation_roots(t(values[positions]), factor$size)
  if (!isTRUE(all(diag(do.call(rbind, root)) > 0))) {
    stop_cetastat(c(
      "No correlation matrix has the values of {.code inits${spec$parameters$stem[positions[1]]}}.",
      i = "Start them nearer to zero, or leave them out."
    ), "argument")
  }
}

# Under LKJ(2), the partial correlations of a vine are independent betas (Lewandowski et al. 2009).
jags_slope <- function(term, name) {
  if (!term$is_joint) {
    return(NULL)
  }
  k <- length(term$groups)
  own <- function(purpose) name("cor", term$group$name, purpose)
  pairs <- which(upper.tri(diag(k)), arr.ind = TRUE)
  i <- pairs[, 1]
  j <- pairs[, 2]
  share <- sprintf("%s[%d]", own("share"), seq_along(i))
  root <- function(row, column) sprintf("%s[%d, %s]", own("root"), row, column)
  rest <- function(row, column) {
    ifelse(column == 1, "1", sprintf("sqrt(1 - sum(%s^2))", root(row, paste0("1:", column - 1))))
  }
  each <- seq_len(k)
  levels <- seq_along(term$group$levels)
  level <- if (length(levels) > 1) "[j]" else ""
  list(derived = c(name("effect", term$groups), own(NULL)), code = c(
    sprintf("%1$s ~ dbeta(%2$s, %2$s)", share, 2 + (k - 1 - i) / 2),
    sprintf("%s <- (2 * %s - 1) * %s", root(j, i), share, rest(j, i)),
    sprintf("%s <- %s", root(each, each), rest(each, each)),
    sprintf(
      "%s <- inprod(%s, %s)", jags_elements(own(NULL), length(i)), root(i, paste0("1:", i)),
      root(j, paste0("1:", i))
    ),
    sprintf("for (j in 1:%d) {", length(levels)),
    sprintf("  %s[j, %d] ~ dnorm(0, 1)", own("noise"), each),
    sprintf(
      "  %s%s <- sqrt(%s) * inprod(%s, %s[j, 1:%d])", name("effect", term$groups), level,
      name("var", term$groups), root(each, paste0("1:", each)), own("noise"), each
    ),
    "}"
  ))
}
