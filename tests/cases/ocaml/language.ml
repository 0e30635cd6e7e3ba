(* The language's features, each in a function that ci/ocaml.py runs both ways. *)
type nat = Z | S of nat
type colour = Red | Green | Blue
type 'a tree = Leaf | Node of { left : 'a tree; value : 'a; right : 'a tree }
type point = { x : nat; y : nat }
type label = { x : colour; text : string }
type expr = Num of nat | Add of expr * expr | Neg of expr
and program = expr list

exception Stop of nat

let rec add a b = match a with Z -> b | S a -> S (add a b)
let ( +! ) = add
let two = S (S Z)
let low, high = (S Z, add two two)
let constants n = (n +! low, high)

let first_match_first a b =
  match (a, b) with
  | Red, _ | _, Red -> Z
  | (Green as c), d when c = d -> S Z
  | _, Blue -> two
  | _ -> high

let alternatives_bind = function
  | [ n ] | [ _; n ] | n :: _ :: _ :: _ -> n
  | [] -> Z

let guard_skips_alternatives = function
  | (Z, n | n, _) when n = S Z -> true
  | _ -> false

let literals n c s =
  match (n, c, s) with
  | (0 | 1), _, _ -> Red
  | _, 'a' .. 'z', "" -> Green
  | _ -> Blue

let rec mirror = function
  | Leaf -> Leaf
  | Node n -> Node { n with left = mirror n.right; right = mirror n.left }

let rec elements = function
  | Leaf -> []
  | Node { left; value; right } -> elements left @ (value :: elements right)

let swap (p : point) = { x = p.y; y = p.x }
let recolour l = { l with x = Blue }
let shadowing n = let n = S n in let n = S n and m = n in (n, m)

let local_polymorphism n c =
  let twice x = [ x; x ] in
  let rec last = function [ x ] -> x | _ :: xs -> last xs | [] -> assert false in
  (last (twice n), last (twice c))

let local_recursion step xs =
  let rec even = function [] -> Z | _ :: xs -> step +! odd xs
  and odd = function [] -> step | _ :: xs -> even xs in
  even xs

let continuations xs =
  let rec go xs k = match xs with [] -> k [] | x :: xs -> go xs (fun r -> k (S x :: r)) in
  go xs Fun.id

let compose f g x = f (g x)
let twice f = compose f f
let partial n = twice twice (add n) Z
let chosen c n = (if c then add two else fun n -> n) n

let returned n m =
  let adder k = let doubled = add k k in fun m -> add doubled m in
  let f = adder n in
  f (f m)

let stored ns = List.fold_left (fun acc f -> f acc) Z (List.map add ns)
let lazy_connectives xs = xs <> [] && List.hd xs = Z || (xs = [] || List.hd xs > two)
let order (a : expr) b = (a < b, a <= b, a = b, a <> b, max a b)
let mixed_order (a : nat option * colour list) b = (a > b, a >= b)
let fails n = if n = Z then failwith "zero" else if n = two then raise (Stop n) else n
let always_fails (_ : nat) : nat = invalid_arg "never"
let asserts n = assert (n <> Z); n
let partial_match = function S (S n) -> n
let divides a b = (a / b, a mod 2)

let rec simplify = function
  | Add (Num Z, e) | Add (e, Num Z) | Neg (Neg e) -> simplify e
  | Add (a, b) -> Add (simplify a, simplify b)
  | Neg e -> Neg (simplify e)
  | Num _ as e -> e

let simplify_all : program -> program = List.map simplify

module Stack = struct
  type t = nat list

  let add n stack = n :: stack
  let push = add
end

let opened n = Stack.(push (n +! n) (add n []))
let ( let* ) = Option.bind
let binding_operator a b = let* x = a in let* y = b in Some (x +! y)
let labelled ~top ~rest = top :: rest
let labels n = labelled ~rest:[ Z ] ~top:n |> List.rev
let retyped (r : (nat, colour) result) = match r with Ok n -> Ok [ n ] | Error _ as e -> e
let constant_at_two_types n = let none = [] in let rev = List.rev in (rev (n :: none), rev (Red :: none))
let strict_connective (xs : nat list) = List.hd xs = Z |> ( || ) true
