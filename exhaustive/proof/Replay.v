(* Plays runs on Model.v and Quasirandom.v for the tests that compare them with the reference. No theorem rests on this file.
   Moves come in and reports go out as machine integers, which Coq reads and prints much faster than terms. *)
From Rumor Require Import Quasirandom.
From Coq Require Import Uint63.
#[local] Open Scope Z_scope.

(* Digits to the base 256, the lowest first. *)
Definition pack (digits : list Z) : int := fold_right (fun d rest => of_Z (d mod 256) + 256 * rest)%uint63 0%uint63 digits.
Definition bits (vs : list Z) : int := fold_right (fun v rest => 1 << of_Z v lor rest)%uint63 0%uint63 vs.

Section Replay.
Context {p : params}.

(* The digits of a move from s to s', in the order of the Go type report. *)
Definition report (s : state) (m : move) (s' : state) : list Z :=
  round s' :: calls s' ::
  match m with
  | BeginRound => []
  | Call v pick =>
    let j := fst (algorithm1 (routines s v) pick (fun _ => true)) in
    match routines s v with Random i _ => [1; i] | Forward i _ _ => [2; i] | Backward i _ => [3; i] | _ => [0; 0] end ++
    [j mod n; if informer s j then 0 else 1; match informer s' j with Some w => w | None => -1 end;
     match routines s' v with Stopped => 1 | _ => 0 end]
  end.

(* The code 0 takes a move back, so that runs can share their beginnings. 1 begins a round, and a call is
   2 + caller + 64 * pick. A move gives two numbers: the nodes allowed to call, and its report, or 0 if it is refused. *)
Fixpoint replay (past : list state) (codes : list int) : list int :=
  match codes with
  | [] => []
  | code :: rest =>
    let (s, c) := (hd start past, to_Z code - 2) in
    if c =? -2 then replay (tl past) rest else
    let m := if c =? -1 then BeginRound else Call (c mod 64) (c / 64) in
    bits (allowed s) :: match step s m with
                        | Some s' => pack (report s m s') :: replay (s' :: past) rest
                        | None => 0%uint63 :: replay (s :: past) rest
                        end
  end.

(* Whom quasirandom has informed after each of so many rounds from round 0 on, if node v picks the v-th of the picks. *)
Definition spread (run : int * list int) : list int :=
  let (rounds, picks) := (Z.to_nat (to_Z (fst run)), map to_Z (snd run)) in
  let f v := nth (Z.to_nat v) picks 0 in
  map (fun t => bits (quasi_informed f (Z.of_nat t))) (seq 0 rounds).

End Replay.
