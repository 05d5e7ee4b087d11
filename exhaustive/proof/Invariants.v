(* What holds between any two calls: the trail, the walker and the claimant. None needs the timing rule. *)
From Rumor Require Export Runs.

Section Invariants.
Context {p : params}.

Lemma start_informer x : same x 0 /\ informer start x = Some 0 \/ ~ same x 0 /\ informer start x = None.
Proof. unfold same, informer. cbn. unfold set. destruct (Z.eqb_spec (x mod n) 0); auto. Qed.

Lemma origin s : leads start s -> informer s 0 = Some 0.
Proof.
  revert s. apply run_ind; auto using leads_refl.
  intros ? ? ? ? _ I _ _ C. now apply (informer_kept C).
Qed.

Lemma idle s : leads start s -> forall w, routines s w <> Idle <-> 0 <= w < n /\ informed s w.
Proof.
  revert s. refine (run_ind _ _ (leads_refl _) _ _ _).
  - intros w. unfold informed, informer. cbn. unfold set. pose proof n_pos. destruct (Z.eqb_spec w 0) as [->|N].
    + now cbn.
    + split; [easy|]. intros [W I]. rewrite Z.mod_small in I by easy. now destruct (Z.eqb_spec w 0).
  - intros s _ IH _ w. rewrite <- (IH w). cbn. now destruct (routines s w) as [|? []| | |].
  - intros s v j s' _ IH _ _ C w. rewrite (informed_after C). specialize (IH w). destruct (Z.eq_dec w v) as [->|N].
    + enough (routines s v <> Idle /\ routines s' v <> Idle) by tauto.
      now destruct (c_outcome _ _ _ _ C); turns.
    + destruct (c_others _ _ _ _ C w N) as [(_ & -> & ->)|[D ->]].
      * split; [|easy]. split; [apply mod_range|right; apply Zmod_mod].
      * rewrite IH. split; [tauto|]. intros [W [|S]]; split; auto. destruct D as [I|[]]; [relabel I|].
        now rewrite <- S, Z.mod_small.
Qed.

Lemma target_idle s j : leads start s -> ~ informed s j -> routines s (j mod n) = Idle.
Proof.
  intros L U. assert (N : ~ routines s (j mod n) <> Idle).
  { intros [_ I]%idle; [|easy]. apply U, (informed_same _ _ _ I), Zmod_mod. }
  destruct (routines s (j mod n)); auto; now destruct N.
Qed.

(* A call changes no other node that is already informed. *)
Lemma bystander {s v j s'} w r : leads start s -> called s v j s' -> w <> v ->
  routines s w = r -> r <> Idle -> routines s' w = r.
Proof.
  intros L C N <- I. destruct (c_others _ _ _ _ C w N) as [(U & -> & _)|]; [|easy]. now destruct I; apply target_idle.
Qed.

Definition behind (s : state) (v : Z) (r : routine) :=
  match r with
  | Forward _ a j => a < j /\ forall x, a <= x < j -> informer s x = Some v
  | Backward _ j => informed s (j + 1)
  | _ => True
  end.

Lemma behind_turn s v i a : informed s a -> behind s v (turn i a).
Proof. intros I. turns; cbn; now rewrite ?Z.sub_add. Qed.

(* A forward caller has itself informed all from its anchor to its target. A backward one comes from an informed node. *)
Lemma trail s : leads start s -> forall v, behind s v (routines s v).
Proof.
  revert s. refine (run_ind _ _ (leads_refl _) _ _ _).
  - intros v. cbn. unfold set. destruct (Z.eqb_spec v 0) as [->|]; [|easy]. split; [lia|].
    intros x ?. now replace x with 0 by lia.
  - intros s _ IH _ v. specialize (IH v). cbn. now destruct (routines s v) as [|? []| | |].
  - intros s v j s' _ IH _ _ C w. specialize (IH w). destruct (Z.eq_dec w v) as [->|N].
    + pose proof (informer_new C) as New. pose proof (informer_kept C) as Old. pose proof (informed_after C) as After.
      destruct (c_outcome _ _ _ _ C); try apply behind_turn; cbn in *; try (apply After; right; same).
      * split; [lia|]. intros x ?. apply New; [easy|same].
      * split; [lia|]. intros x ?. destruct (Z.eq_dec x j); [apply New; [easy|same]|apply Old, IH; lia].
      * apply After. left. apply (informed_by _ _ v), IH. lia.
      * now turns.
    + destruct (c_others _ _ _ _ C w N) as [(_ & _ & ->)|[_ ->]]; [easy|]. destruct (routines s w); cbn in *; auto.
      * split; [easy|]. intros x ?. now apply (informer_kept C), IH.
      * apply (informed_after C). auto.
Qed.

Lemma before_target s v i a j : behind s v (Forward i a j) -> informer s (j - 1) = Some v.
Proof. intros [? T]. apply T. lia. Qed.

(* The informer of a gap's left neighbour calls the gap's first node next. *)
Lemma walker s : leads start s -> forall x w, informer s x = Some w -> ~ informed s (x + 1) ->
  exists i a j, routines s w = Forward i a j /\ same j (x + 1).
Proof.
  revert s. refine (run_ind _ _ (leads_refl _) _ _ _).
  - intros x w. destruct (start_informer x) as [[? ->]|[_ ->]]; [|easy]. intros [= <-] _. exists 1, 0, 1. split; [easy|same].
  - intros s _ IH _ x w I U. destruct (IH x w I U) as (i & a & j & E & ?). exists i, a, j. cbn. now rewrite E.
  - intros s v j s' L IH _ _ C x w I U. rewrite (informed_after C) in U.
    pose proof (c_outcome _ _ _ _ C) as O. pose proof (trail s L v) as T.
    destruct (c_informer _ _ _ _ C x) as [(? & ? & E)|[_ E]]; rewrite E in I.
    + injection I as <-. destruct O; try tauto; try (do 3 eexists; split; [easy|same]). destruct U. left. relabel T.
    + destruct (IH x w) as (i & a & t & F & ?); [easy|tauto|]. destruct (Z.eq_dec w v) as [->|N].
      * rewrite F in O. destruct U. right. inversion O; subst; same.
      * exists i, a, t. split; [|easy]. now apply (bystander w _ L C).
Qed.

Definition claims (r : routine) (y : Z) :=
  match r with Backward _ j => same j (y - 1) | Forward _ a _ => same a y | _ => False end.

(* The informer of a gap's right neighbour calls the gap's last node next, or will when it turns. *)
Lemma claimant s : protocol = Reversing -> leads start s ->
  forall y w, informer s y = Some w -> ~ informed s (y - 1) -> claims (routines s w) y.
Proof.
  intros Turns. revert s. refine (run_ind _ _ (leads_refl _) _ _ _).
  - intros y w. destruct (start_informer y) as [[? ->]|[_ ->]]; [|easy]. intros [= <-] _. cbn. same.
  - intros s _ IH _ y w I U. specialize (IH y w I U). cbn. now destruct (routines s w).
  - intros s v j s' L IH _ _ C y w I U. rewrite (informed_after C) in U.
    pose proof (c_outcome _ _ _ _ C) as O. pose proof (trail s L v) as T.
    destruct (c_informer _ _ _ _ C y) as [(? & ? & E)|[_ E]]; rewrite E in I.
    + injection I as <-. destruct O; try tauto; cbn; try same.
      apply before_target, informed_by in T. destruct U. left. relabel T.
    + assert (K : claims (routines s w) y) by (apply IH; tauto). destruct (Z.eq_dec w v) as [->|N].
      * destruct O; unfold turn; rewrite ?Turns; cbn in K |- *; try tauto; try same; destruct U; right; same.
      * rewrite (bystander w _ L C N eq_refl); [easy|]. now destruct (routines s w).
Qed.

End Invariants.
