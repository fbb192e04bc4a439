counts_caution_types <- list(
  unconverged_folds = list(
    kind = "convergence", severity = "doubt",
    text = "The chains have not converged in {length(folds)} of {n_folds} folds
            ({name_first(folds, 10)}), so the score is not yet reliable.",
    advice = "Give kfold() a higher n.iter."
  )
)
