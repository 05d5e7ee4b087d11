(* Algorithm 1 of arXiv 1103.2429, one call at a time, and the hybrid protocol of Doerr and Fouz.
   It follows model/reversing.go, model/hybrid.go and model/step.go. *)
From Coq Require Export ZArith List Bool.
Export ListNotations.
#[global] Open Scope Z_scope.

(* Hybrid is Algorithm 1 without its backward walk. *)
Inductive variant := Reversing | Hybrid.

(* The paper has no delay, and the timing rule: random calls come last in their round. *)
Class params := { protocol : variant; n : Z; R : Z; delay : nat; random_last : bool; valid : 1 <= n /\ 1 <= R }.

(* Where a node is in its routine. Anchors and targets are any integers, and are understood modulo n. *)
Inductive routine :=
| Idle
| Random (trial : Z) (wait : nat)
| Forward (trial anchor target : Z)
| Backward (trial target : Z)
| Stopped.

(* A run at an instant between two calls. The nodes are 0 to n-1. *)
Record state := {
  round : Z;                 (* the round under way, or else the last one finished *)
  calls : Z;                 (* the number of calls so far *)
  informers : Z -> option Z; (* who passed each node the rumor *)
  routines : Z -> routine;
  pending : list Z           (* the nodes yet to call in this round *)
}.

(* All that is left open: who calls next, and what it picks if its call is a random one. *)
Inductive move := BeginRound | Call (caller pick : Z).

Definition set {A} (f : Z -> A) (v : Z) (x : A) : Z -> A := fun u => if u =? v then x else f u.

Section Model.
Context {p : params}.

Definition nodes : list Z := map Z.of_nat (seq 0 (Z.to_nat n)).
Definition informer (s : state) (u : Z) : option Z := informers s (u mod n).

(* Node 0 is in its first trial, as if it had picked and informed itself. *)
Definition start : state :=
  {| round := 0; calls := 0; pending := [];
     informers := set (fun _ => None) 0 (Some 0);
     routines := set (fun _ => Idle) 0 (Forward 1 0 1) |}.

Definition end_trial (i : Z) : routine :=
  if R <=? i then Stopped else Random (i + 1) (if i =? 1 then delay else O).

Definition turn (i anchor : Z) : routine :=
  match protocol with Reversing => Backward i (anchor - 1) | Hybrid => end_trial i end.

(* One call of Algorithm 1, whose lines the comments give: the node called, and the caller's routine afterwards. *)
Definition algorithm1 (r : routine) (pick : Z) (known : Z -> bool) : Z * routine :=
  match (match r with Random i _ => Forward i pick pick | _ => r end) with     (* 1, 2 *)
  | Forward i anchor j => (j, if negb (known j) then Forward i anchor (j + 1)  (* 3, 4 *)
                              else turn i anchor)                              (* 5 *)
  | Backward i j => (j, if negb (known j) then Backward i (j - 1)              (* 6, 7 *)
                        else end_trial i)
  | _ => (pick, r) (* not reached: no other node is ever pending *)
  end.

(* A call informs its target if that is uninformed at this instant. The target calls from the next round on. *)
Definition call (s : state) (v pick : Z) : state :=
  let known j := if informer s j then true else false in
  let (j, r) := algorithm1 (routines s v) pick known in
  {| round := round s; calls := calls s + 1; pending := remove Z.eq_dec v (pending s);
     informers := if known j then informers s else set (informers s) (j mod n) (Some v);
     routines := set (if known j then routines s else set (routines s) (j mod n) (Random 1 0)) v r |}.

Definition walks (r : routine) : bool := match r with Forward _ _ _ | Backward _ _ => true | _ => false end.
Definition ready (r : routine) : bool := match r with Random _ O => true | _ => walks r end.
Definition sit_out (r : routine) : routine := match r with Random i (S wait) => Random i wait | _ => r end.

Definition begin_round (s : state) : state :=
  {| round := round s + 1; calls := calls s; informers := informers s;
     pending := filter (fun v => ready (routines s v)) nodes;
     routines := fun v => sit_out (routines s v) |}.

(* The nodes that may call next. The timing rule holds back the random calls while a walker has yet to call. *)
Definition allowed (s : state) : list Z :=
  match random_last, filter (fun v => walks (routines s v)) (pending s) with
  | true, v :: others => v :: others
  | _, _ => pending s
  end.

(* The state after a move, or None if the move is not allowed. Rounds go on for ever, empty once all have stopped. *)
Definition step (s : state) (m : move) : option state :=
  match m with
  | BeginRound => match pending s with [] => Some (begin_round s) | _ => None end
  | Call v pick => if existsb (Z.eqb v) (allowed s) then Some (call s v pick) else None
  end.

Fixpoint play (s : state) (moves : list move) : option state :=
  match moves with
  | [] => Some s
  | m :: rest => match step s m with Some s' => play s' rest | None => None end
  end.

End Model.
