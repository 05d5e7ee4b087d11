(* Quasirandom with identical lists, and Observation 1, which compares Algorithm 1 and hybrid with it.
   Comparison.v has the proofs. *)
From Rumor Require Export Statements.

Section Terms.
Context {p : params}.

(* f v is the first pick of node v in quasirandom and in Model.v. Node 0 has none, and starts at node 1. *)
Context (f : Z -> Z).

(* Whom v calls in round t, if it was informed in round s. *)
Definition quasi_target (v s t : Z) := ((if v =? 0 then 1 else f v) + t - s - 1) mod n.

(* The nodes that quasirandom informs in the first k rounds, each with its round. *)
Fixpoint quasirandom (k : nat) : list (Z * Z) :=
  match k with
  | O => [(0, 0)]
  | S k' =>
    let t := Z.of_nat k in
    let before := quasirandom k' in
    let known u := existsb (fun '(v, _) => v =? u) before in
    let called u := existsb (fun '(v, s) => quasi_target v s t =? u) before in
    before ++ map (fun u => (u, t)) (filter (fun u => called u && negb (known u)) nodes)
  end.

Definition quasi_informed (t : Z) : list Z := map fst (quasirandom (Z.to_nat t)).

(* The runs of Model.v that pick by f: their first picks are f. Later picks and the call order are free. *)
Inductive picking : state -> Prop :=
| picking_start : picking start
| picking_step s m s' : picking s -> step s m = Some s' ->
    (forall v pick, m = Call v pick -> routines s v = Random 1 0 -> pick = f v) -> picking s'.

Definition picking_to (t : Z) (s : state) := picking s /\ pending s = [] /\ round s = t.

End Terms.

(* Whom quasirandom has informed by the end of round t, Algorithm 1 has too, and so has hybrid. *)
Definition Observation1 : Prop := forall (p : params) f t s u,
  picking_to f t s -> In u (quasi_informed f t) -> informed s u.

(* That leaves out no picks and no run: every f has a run of every length, and every run picks by some f. *)
Definition Coupling : Prop := forall p : params,
  (forall f t, 0 <= t -> exists s, picking_to f t s) /\ (forall s, leads start s -> exists f, picking f s).

(* In one run with the paper's settings, Algorithm 1 and quasirandom inform node 5 in round 3, and Algorithm 1 is first
   at node 7. *)
Definition Observation1Witness : Prop := exists (p : params) f s2 s3,
  protocol = Reversing /\ n = 8 /\ R = 1 /\ delay = O /\ random_last = true /\
  picking_to f 2 s2 /\ leads s2 s3 /\ picking_to f 3 s3 /\
  ~ informed s2 5 /\ In 5 (quasi_informed f 3) /\
  informed s3 7 /\ ~ In 7 (quasi_informed f 3).
