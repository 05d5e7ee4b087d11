(* What is proved about Model.v. Each statement X at the end has a theorem X_proof in one of the other files. *)
From Rumor Require Export Model.

Section Terms.
Context {p : params}.

(* The directions in which a trial walks, which is also the fewest rounds between two picks of a node. *)
Definition ways : Z := match protocol with Reversing => 2 | Hybrid => 1 end.

Definition leads (s s' : state) := exists moves, play s moves = Some s'.
Definition end_of_round (s : state) := leads start s /\ pending s = [].
Definition informed (s : state) (u : Z) := informer s u <> None.
Definition stopped (s : state) := forall v, 0 <= v < n -> routines s v = Stopped.
Definition same (u v : Z) := u mod n = v mod n.
Definition half_up (x : Z) := (x + 1) / 2.

(* However the run goes on from the end of round t, node u is informed by round t+k. *)
Definition within (s : state) (u k : Z) :=
  forall s', leads s s' -> pending s' = [] -> round s + k <= round s' -> informed s' u.

(* The l nodes from a on are a maximal interval of uninformed nodes. *)
Definition gap (s : state) (a l : Z) :=
  1 <= l /\ informed s (a - 1) /\ informed s (a + l) /\ forall u, a <= u < a + l -> ~ informed s u.

(* A gap of l1 nodes is followed by one of l2. A sole gap follows itself. *)
Definition consecutive (s : state) (l1 l2 : Z) :=
  exists a1 a2, gap s a1 l1 /\ gap s a2 l2 /\ a1 + l1 < a2 /\ forall u, a1 + l1 <= u < a2 -> informed s u.

(* The informer of y is at r in its routine. *)
Definition informer_is (s : state) (y : Z) (r : routine) := exists v, informer s y = Some v /\ routines s v = r.

(* A bound B is given by its hypothesis: B s u k says that it applies at s, and allows node u another k rounds. *)
Definition bound := state -> Z -> Z -> Prop.
Definition holds (B : bound) := forall s u k, end_of_round s -> B s u k -> within s u k.
Definition tight (B : bound) := exists s u k, end_of_round s /\ B s u k /\ 2 <= k /\ ~ within s u (k - 1).

Definition observation2 : bound := fun s u k => 0 <= k /\ informed s (u - k).

(* The informer may be in any trial, and informed nodes may lie between u and u+k. *)
Definition lemma3 : bound := fun s u k =>
  0 <= k /\ exists i j, informer_is s (u + k) (Backward i j) /\ same j (u + k - 1).

(* The informer of the gap's right neighbour calls the gap's last node next, in either direction. *)
Definition corollary4 : bound := fun s u k => exists a l i anchor j,
  gap s a l /\ a <= u < a + l /\ k = half_up l /\ same j (a + l - 1) /\
  (informer_is s (a + l) (Backward i j) \/ informer_is s (a + l) (Forward i anchor j)).

Definition corollary5 : bound := fun s _ k => exists a l,
  gap s a l /\ (forall u, a + l <= u < a + n -> informed s u) /\ informer s (a - 1) <> informer s (a + l) /\
  k = half_up (l - 1) + 1.

Definition lemma7 : bound := fun s _ k => exists l1 l2,
  consecutive s l1 l2 /\ (forall m1 m2, consecutive s m1 m2 -> m1 + m2 <= l1 + l2) /\ k = half_up (l1 + l2 + 1).

(* Not in the paper: the deadline from the right, from which the last four follow. Observation 2 is that from the left. *)
Definition deadline : bound := fun s u k => exists y i anchor j l,
  u < y /\ (forall x, u <= x < y -> ~ informed s x) /\
  (informer_is s y (Backward i j) /\ k = y - u \/
   informer_is s y (Forward i anchor j) /\ 0 <= l /\ informed s (j + l) /\ k = y - u + l + 1).

Definition shared_informer (s : state) := exists a l, gap s a l /\ informer s (a - 1) = informer s (a + l).

(* Some run has the broadcast time T. *)
Definition takes (T : Z) := exists s s' u,
  end_of_round s /\ round s = T - 1 /\ ~ informed s u /\ leads s s' /\ round s' = T /\ forall u, informed s' u.

(* The picks of a run, each as (round, node picked). Node 0's fixed choice counts as a pick of itself in round 0. *)
Definition pick_of (s : state) (m : move) : list (Z * Z) :=
  match m with
  | Call v x => match routines s v with Random _ _ => [(round s, x)] | _ => [] end
  | BeginRound => []
  end.
Fixpoint picks_from (s : state) (moves : list move) : list (Z * Z) :=
  match moves with
  | [] => []
  | m :: rest => match step s m with Some s' => pick_of s m ++ picks_from s' rest | None => [] end
  end.
Definition picks (moves : list move) := (0, 0) :: picks_from start moves.

(* Some pick, made d rounds before round T, lies in the interval from first d to last d, modulo n. *)
Definition picked_in (made : list (Z * Z)) (T : Z) (first last : Z -> Z) :=
  exists d x y, In (T - d, x) made /\ 0 <= d /\ same x y /\ first d <= y <= last d.

Definition count {A} (l : list A) := Z.of_nat (length l).
Definition informed_nodes (s : state) := filter (fun u => if informer s u then true else false) nodes.

(* The moves are a run up to the end of round t, where it is at s. *)
Definition run_to (moves : list move) (t : Z) (s : state) := play start moves = Some s /\ pending s = [] /\ round s = t.

End Terms.

(* "forall p" is for both protocols, every n >= 1, R >= 1 and delay, and with or without the timing rule. *)
Definition Observation2 : Prop := forall p : params, holds observation2.
Definition Lemma3 : Prop := forall p : params, protocol = Reversing -> random_last = true -> holds lemma3.
Definition Corollary4 : Prop := forall p : params, protocol = Reversing -> random_last = true -> holds corollary4.
Definition Corollary5 : Prop := forall p : params, protocol = Reversing -> random_last = true -> holds corollary5.
Definition Lemma7 : Prop := forall p : params, protocol = Reversing -> random_last = true -> holds lemma7.
Definition Deadline : Prop := forall p : params, protocol = Reversing -> random_last = true -> holds deadline.

(* If a gap's neighbours share an informer, node 0 has informed everyone so far. The paper asks for a sole gap. *)
Definition Lemma6 : Prop := forall (p : params) s, protocol = Reversing ->
  leads start s -> shared_informer s -> forall u, informed s u -> informer s u = Some 0.

(* T <= n-1, T >= log2 n rounded up, and every node stops. *)
Definition Termination : Prop := forall (p : params) s, end_of_round s ->
  (n - 1 <= round s -> forall u, informed s u) /\
  ((forall u, informed s u) -> Z.log2_up n <= round s) /\
  (n * (ways * R + 1 + Z.of_nat delay) <= round s -> stopped s).

Definition Messages : Prop := forall (p : params) s,
  leads start s -> stopped s -> calls s = n * (ways * R + 1) - 1.

(* In the proof of Theorem 1: at least j picks by round t+2j-1 for each node that is informed by round t.
   Hybrid has them by round t+j. *)
Definition Picks : Prop := forall (p : params) moves more t j s s', delay = O -> 1 <= j <= R ->
  run_to moves t s -> run_to (moves ++ more) (t + 1 + ways * (j - 1)) s' ->
  j * count (informed_nodes s) <= count (picks (moves ++ more)).

(* In the proof of Theorem 2: an informed node is within reach of a pick. The interval ends at u+d, where the
   paper's ends at u+d-1. Hybrid's ends at u. *)
Definition Affected : Prop := forall (p : params) moves T s u,
  run_to moves T s -> informed s u -> picked_in (picks moves) T (fun d => u - d) (fun d => u + (ways - 1) * d).

(* The statements above are not empty. No run gets stuck: it can complete its round, and every later one. *)
Definition Progress : Prop := forall (p : params) s t,
  leads start s -> round s <= t -> exists s', leads s s' /\ pending s' = [] /\ round s' = t.

(* With the paper's settings, some run meets each hypothesis, and each bound exactly. *)
Definition Witnesses : Prop := exists p : params,
  protocol = Reversing /\ n = 8 /\ R = 1 /\ delay = O /\ random_last = true /\
  tight observation2 /\ tight lemma3 /\ tight corollary4 /\ tight corollary5 /\ tight lemma7 /\ tight deadline /\
  (exists s, end_of_round s /\ round s = 2 /\ shared_informer s) /\
  takes (Z.log2_up n) /\ takes (n - 1) /\ (exists s, end_of_round s /\ stopped s).

(* Some run has exactly the picks that Picks promises, and has fewer a round earlier. *)
Definition PicksTight : Prop := exists (p : params) moves more last t j s s' s'',
  protocol = Reversing /\ n = 4 /\ R = 2 /\ delay = O /\ random_last = true /\ j = 2 /\
  run_to moves t s /\ run_to (moves ++ more) (t + 2 * j - 2) s' /\ run_to (moves ++ more ++ last) (t + 2 * j - 1) s'' /\
  count (picks (moves ++ more)) < j * count (informed_nodes s) /\
  count (picks (moves ++ more ++ last)) = j * count (informed_nodes s).

(* Affected needs both ends of its interval, even for nodes that nobody picks. So it is false with the paper's. *)
Definition AffectedTight : Prop := exists (p : params) moves T s u v,
  protocol = Reversing /\ n = 10 /\ R = 1 /\ delay = O /\ random_last = true /\
  run_to moves T s /\ informed s u /\ informed s v /\
  (forall t x, In (t, x) (picks moves) -> ~ same x u /\ ~ same x v) /\
  ~ picked_in (picks moves) T (fun d => u - d) (fun d => u + d - 1) /\
  ~ picked_in (picks moves) T (fun d => v - d + 1) (fun d => v + d).

(* The second half of Observation 3: Lemma 3 needs the timing rule. *)
Definition Observation3 : Prop := exists p : params,
  protocol = Reversing /\ n = 7 /\ R = 1 /\ delay = O /\ random_last = false /\ ~ holds lemma3.
