(* The two deadlines of an uninformed node. Hybrid has only that from the left. *)
From Rumor Require Export Invariants.

Section Deadlines.
Context {p : params}.

(* A walker sits out no round. *)
Lemma next_round_walker s v : leads start s -> pending s = [] -> walks (routines s v) = true ->
  next_round (begin_round s) v = next_round s v.
Proof.
  intros L E W. rewrite (next_round_over s) by easy.
  unfold next_round. destruct (in_dec _ _ _) as [|[]]; [apply Z.add_0_r|].
  apply filter_In. rewrite in_nodes. split; [apply (idle s L)|]; now destruct (routines s v).
Qed.

Lemma within_now s u k : leads start s -> informed s u -> within s u k.
Proof. intros L I s' L' _ _. now apply (informed_stays s). Qed.

Lemma within_later s u k k' : within s u k -> k <= k' -> within s u k'.
Proof. intros W ? s' L E ?. apply W; auto. lia. Qed.

(* From the left, the walker takes one node a round. *)

Lemma one_round s x : end_of_round s -> informed s x -> within s (x + 1) 1.
Proof.
  intros [L E] I. destruct (informed_dec s (x + 1)) as [|U]; [now apply within_now|].
  destruct (informer s x) as [w|] eqn:W; [|easy]. destruct (walker s L x w W U) as (i & a & t & F & S).
  enough (H : forall s', leads s s' ->
            informed s' (x + 1) \/ routines s' w = Forward i a t /\ next_round s' w = round s + 1).
  { intros s' [|[_ N]]%H E' ?; [easy|]. rewrite next_round_over in N by easy. lia. }
  apply run_ind; auto using next_round_over.
  - intros m M [|[G N]] ?; [now left|right]. rewrite next_round_walker; cbn; now rewrite ?G.
  - intros m v j m' M IH _ A%allowed_pending C. rewrite (informed_after C). destruct IH as [|[G N]]; [auto|].
    destruct (Z.eq_dec w v) as [->|D].
    + left. right. pose proof (c_outcome _ _ _ _ C) as O. rewrite G in O. inversion O; subst; same.
    + right. destruct (next_round_call A C) as (_ & _ & Others). rewrite (Others w D).
      split; [|easy]. now apply (bystander w _ M C).
Qed.

Lemma from_left s x u : end_of_round s -> informed s x -> x <= u -> within s u (u - x).
Proof.
  intros [L E] I. revert u. apply Z.le_ind; [now intros ? ? ->|now apply within_now|].
  intros u ? IH s' L' E' ?. destruct (passes s s' (round s + (u - x)) L') as (m & M & M' & ? & ?); [lia|].
  apply (one_round m u); auto; [split; eauto using leads_trans|apply IH; auto; lia|lia].
Qed.

(* From the right. A claimant of y, which is at r and next calls in round t, reaches u by round d. *)
Definition reaches (s : state) (r : routine) (t y u d : Z) :=
  match r with
  | Backward _ j => same j (y - 1) /\ t + (y - u) - 1 <= d
  | Forward _ a j => same a y /\ exists l, 0 <= l /\ informed s (j + l) /\ t + l + (y - u) <= d
  | _ => False
  end.

(* due(u) <= d. *)
Definition due (s : state) (u d : Z) := exists y w,
  u < y /\ informed s y /\ (forall x, u <= x < y -> ~ informed s x) /\
  reaches s (routines s w) (next_round s w) y u d.

Lemma reaches_walks {s r t y u d} : reaches s r t y u d -> walks r = true /\ t + (y - u) - 1 <= d.
Proof. destruct r; cbn; try easy. intros (_ & l & ? & _ & ?). split; [easy|lia]. Qed.

(* No call raises due(u). *)
Lemma due_call s v j s' u d : protocol = Reversing -> random_last = true ->
  leads start s -> In v (allowed s) -> called s v j s' -> due s u d -> informed s' u \/ due s' u d.
Proof.
  intros Turns Rule L A C (y & w & Y & Iy & U & K). pose proof (informed_after C) as After.
  pose proof (c_outcome _ _ _ _ C) as O. pose proof (trail s L v) as T.
  destruct (next_round_call (allowed_pending _ _ A) C) as (Nv & Nv' & Others).
  destruct (reaches_walks K) as [W D], (label_from u j) as (z & Lap & S).
  destruct (Z.eq_dec z u) as [->|Other]. { left. apply After. auto. } right.
  assert (Still : forall x, u <= x < y -> x < z -> ~ informed s' x).
  { intros x ? ? [I|X]%After; [now apply (U x)|]. enough (x + n <= z) by lia. apply same_apart; [congruence|easy]. }
  destruct (Z.lt_ge_cases z y).
  - (* The call lands between u and y, and its caller becomes the claimant. *)
    exists z, v. split; [lia|]. split; [apply After; auto|]. split; [intros; apply Still; lia|]. rewrite Nv'.
    assert (~ informed s j) by (intros I; apply (U z); [lia|relabel I]).
    pose proof (next_round_range s w). pose proof (walkers_first s v w Rule A) as First. destruct O; try tauto.
    + (* A random call. By the timing rule, the old claimant has already called in this round. *)
      assert (next_round s w = round s + 1).
      { unfold next_round. destruct (in_dec _ _ _) as [P|]; [|easy]. discriminate (First P W). }
      split; [same|]. exists (y - z - 1). split; [lia|]. split; [|lia]. apply After. left. relabel Iy.
    + apply before_target, informed_by in T. destruct (U (z - 1)); [lia|relabel T].
    + split; [same|lia].
  - exists y, w. split; [easy|]. split; [apply After; auto|]. split; [intros; apply Still; lia|].
    destruct (Z.eq_dec w v) as [->|N].
    + (* The claimant calls outside the gap, so it was going forward. *)
      rewrite Nv'. rewrite Nv in K. destruct O; try easy.
      * destruct K as (? & l & ? & I & ?). split; [easy|]. assert (l <> 0) by (intros ->; now rewrite Z.add_0_r in I).
        exists (l - 1). split; [lia|]. split; [|lia]. apply After. left. relabel I.
      * destruct K as (? & l & ? & _ & ?). unfold turn. rewrite Turns. split; [same|lia].
      * destruct K as [K _]. enough (y - 1 + n <= z) by lia. apply same_apart; [congruence|lia].
      * destruct K as [K _]. enough (y - 1 + n <= z) by lia. apply same_apart; [congruence|lia].
    + rewrite (Others w N), (bystander w _ L C N eq_refl) by now destruct (routines s w).
      destruct (routines s w); try easy. destruct K as (? & l & ? & ? & ?). split; [easy|]. exists l. rewrite After. auto.
Qed.

Lemma due_within s u k : protocol = Reversing -> random_last = true ->
  leads start s -> due s u (round s + k) -> within s u k.
Proof.
  intros Turns Rule L D. enough (H : forall s', leads s s' -> informed s' u \/ due s' u (round s + k)).
  { intros s' [|(y & w & ? & _ & _ & [_ K]%reaches_walks)]%H E ?; [easy|].
    rewrite next_round_over in K by easy. lia. }
  apply run_ind; auto.
  - intros m M [|(y & w & ? & ? & ? & K)] E; [now left|right]. exists y, w. do 3 (split; [easy|]).
    rewrite next_round_walker by (auto; apply (reaches_walks K)). cbn. now destruct (routines m w).
  - intros m v j m' M [|] _ A C; [left; apply (informed_after C); auto|eauto using due_call].
Qed.

(* At the end of a round, with y the first informed node on the right of u. If its informer w goes forward, w has
   informed the m nodes from y on, and turns at the latest at any informed z beyond them. *)
Lemma from_right s u y w : protocol = Reversing -> random_last = true -> end_of_round s ->
  u < y -> (forall x, u <= x < y -> ~ informed s x) -> informer s y = Some w ->
  (exists i j, routines s w = Backward i j) /\ within s u (y - u) \/
  exists i a j m, routines s w = Forward i a j /\ 1 <= m /\ same j (y + m) /\
    (forall x, y <= x < y + m -> informer s x = Some w) /\
    forall z, y + m <= z -> informed s z -> within s u (z - m - u + 1).
Proof.
  intros Turns Rule [L E] Y U I. pose proof (claimant s Turns L y w I (U (y - 1) ltac:(lia))) as K.
  pose proof (trail s L w) as T.
  assert (Due : forall k, reaches s (routines s w) (round s + 1) y u (round s + k) -> within s u k).
  { intros k ?. apply due_within; auto. exists y, w. rewrite next_round_over by easy. eauto using informed_by. }
  destruct (routines s w) as [| |i a j|i j|]; try easy; cbn in K; [right|left].
  - destruct T as [? T]. exists i, a, j, (j - a). repeat split; [lia|same| |].
    + intros x ?. rewrite <- (T (x - y + a)) by lia. apply informer_same. same.
    + intros z ? Iz. apply Due. split; [easy|]. exists (z - y - (j - a)). repeat split; [lia|relabel Iz|lia].
  - split; [eauto|]. apply Due. split; [easy|lia].
Qed.

End Deadlines.
