(* Uses our definitions of the library's functions, which ci/ocaml.py holds against the real ones. *)
type nat = Z | S of nat

let is_zero n = n = Z
let next n = S n
let previous = function Z -> None | S n -> Some n
let order (a : nat) b = if a < b then -1 else if a > b then 1 else 0

open List

let basics (xs : nat list) ys = (length xs, rev xs, xs @ ys, rev_append xs ys, cons Z xs)
let ends (xs : nat list) = (hd xs, tl xs)
let positions (xs : nat list) n = (nth_opt xs n, nth xs n)
let joins (xs : nat list list) = (concat xs, flatten xs, concat_map rev xs)
let maps xs = (map next xs, rev_map next xs, mapi (fun _ -> next) xs, filter_map previous xs)
let iterations xs = iter (fun n -> assert (n <> Z)) xs; iteri (fun _ _ -> ()) xs
let folds (xs : nat list) = (fold_left (Fun.flip cons) [] xs, fold_right cons xs [])
let filters xs = (filter is_zero xs, filteri (fun _ -> is_zero) xs, partition is_zero xs)
let scans xs = (for_all is_zero xs, exists is_zero xs, mem (S Z) xs)
let searches xs = (find_opt (Fun.negate is_zero) xs, find_map previous xs, find is_zero xs)

let tables (table : (nat * nat) list) key =
  (assoc_opt key table, mem_assoc key table, remove_assoc key table, split table)

let lookup (table : (bool * nat) list) key = assoc key table
let zips (xs : nat list) (ys : nat list) = (combine xs ys, map2 max xs ys)
let scans2 (xs : nat list) ys = (exists2 ( < ) xs ys, for_all2 ( < ) xs ys)
let same (xs : nat list) ys = (equal ( = ) xs ys, compare_lengths xs ys)

let folds2 (xs : nat list) ys =
  (fold_left2 (fun acc x y -> x :: y :: acc) [] xs ys, fold_right2 (fun x y acc -> x :: y :: acc) xs ys [])

let sorts xs = sort order xs
let sorts_uniquely xs = sort_uniq order xs
let merges xs ys = merge order xs ys
let pairs (p : nat * bool) = (snd p, fst p, Fun.const Z p, not (snd p))

let options o =
  Option.(map next o, bind o previous, join (some o), is_some o, is_none o, to_list o)

let defaults o = (o |> Option.value ~default:Z, Option.fold ~some:next ~none:Z o, Option.get o)
let results o = Option.to_result ~none:true o |> Result.map next |> Result.to_option
