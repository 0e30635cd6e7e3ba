type nat = Z | S of nat

let rec leq a b =
  match (a, b) with
  | Z, _ -> true
  | _, Z -> false
  | S a, S b -> leq a b

let rec insert x = function
  | y :: ys when not (leq x y) -> y :: insert x ys
  | ys -> x :: ys

let sort xs = List.fold_right insert xs []
