(* The count of picks. No move lowers the number of picks that the informed nodes are sure to have made by a given round. *)
From Rumor Require Export Counting Reach.

Section Picks.
Context {p : params}.

Definition picks_made (r : routine) :=
  match r with Idle => 0 | Random i _ => i - 1 | Forward i _ _ | Backward i _ => i | Stopped => R end.

Lemma count_picks moves s : play start moves = Some s -> count (picks moves) = total picks_made s.
Proof.
  revert moves s. apply (picks_ind (fun made s => count made = total picks_made s)).
  - rewrite total_start. cbn. lia.
  - intros made s _ IH _. rewrite total_begin; [easy|]. now intros [|? []| | |].
  - intros made s v j s' L IH V _ C. pose proof (trials s L v) as T. unfold count in *. rewrite app_length. cbn [pick_of].
    destruct (total_call picks_made L V C) as [[_ ->]|[_ ->]], (c_outcome _ _ _ _ C);
      turns; cbn [picks_made in_trial length] in *; lia.
Qed.

Lemma never_waits s : delay = O -> leads start s -> forall v i wait, routines s v = Random i wait -> wait = O.
Proof.
  intros D. revert s. refine (run_ind _ _ (leads_refl _) _ _ _).
  - intros v. cbn. unfold set. now destruct (v =? 0).
  - intros s _ IH _ v i wait. specialize (IH v). cbn.
    destruct (routines s v) as [|? []| | |]; try easy; [apply IH|now specialize (IH _ _ eq_refl)].
  - intros s v j s' _ IH _ _ C w trial wait. destruct (Z.eq_dec w v) as [->|N].
    + destruct (c_outcome _ _ _ _ C); turns; try easy; rewrite D; destruct (i =? 1); congruence.
    + destruct (c_others _ _ _ _ C w N) as [(_ & _ & ->)|[_ ->]]; [congruence|apply IH].
Qed.

(* The trials that k failing calls begin, if the first is a random one. *)
Definition begun (k : Z) := Z.max 0 ((k - 1) / ways + 1).

(* The picks that a node has made after k more calls, if all of them fail. *)
Definition sure (k : Z) (r : routine) :=
  match r with
  | Random i _ => Z.min R (i - 1 + begun k)
  | Forward i _ _ => Z.min R (i + begun (k - ways))
  | Backward i _ => Z.min R (i + begun (k - 1))
  | _ => picks_made r
  end.

Ltac count_trials := unfold sure, begun; turns; cbn [picks_made in_trial] in *; Z.div_mod_to_equations; lia.

(* A failure costs nothing. A success costs its caller at most one pick, which the new node makes up for. *)
Lemma sure_call s r j r' k : outcome s r j r' -> in_trial r ->
  informed s j /\ sure k r <= sure (k - 1) r' \/ ~ informed s j /\ sure k r <= sure (k - 1) r' + sure (k - 1) (Random 1 0).
Proof.
  intros O T. destruct O; [right|left|right|left|right|left]; (split; [assumption|]); count_trials.
Qed.

Definition sure_of (T : Z) (s : state) (v : Z) := sure (T + 1 - next_round s v) (routines s v).
Definition sure_by (T : Z) (s : state) := sum (sure_of T s) nodes.

Lemma sure_by_begin T s : delay = O -> leads start s -> pending s = [] -> sure_by T (begin_round s) = sure_by T s.
Proof.
  intros D L E. apply sum_eq. intros v V. pose proof (never_waits s D L v) as W.
  unfold sure_of, next_round. rewrite E. cbn [round routines begin_round]. destruct (in_dec _ v []); [easy|].
  destruct (in_dec _ _ _) as [_|Out].
  - rewrite Z.add_0_r. now destruct (routines s v) as [|? []| | |].
  - cbn [pending begin_round] in Out. rewrite filter_In in Out.
    destruct (routines s v); try rewrite (W _ _ eq_refl) in Out; try reflexivity; now destruct Out.
Qed.

Lemma sure_by_call T {s v j s'} : leads start s -> 0 <= v < n -> In v (pending s) -> called s v j s' ->
  sure_by T s <= sure_by T s'.
Proof.
  intros L V A C. destruct (next_round_call A C) as (Now & Next & Others).
  pose proof (sure_call _ _ _ _ (T + 1 - round s) (c_outcome _ _ _ _ C) (trials s L v)) as Sure.
  replace (T + 1 - round s - 1) with (T + 1 - next_round s' v) in Sure by lia. rewrite <- Now in Sure.
  fold (sure_of T s v) (sure_of T s' v) in Sure.
  pose proof (nodes_set (sure_of T s) v (sure_of T s' v) V) as Caller. set (g := set _ v _) in Caller.
  assert (Rest : forall w, informed s j \/ w <> j mod n -> sure_of T s' w = g w).
  { intros w K. unfold g, set. destruct (Z.eqb_spec w v) as [->|N]; [easy|]. unfold sure_of. rewrite (Others w N).
    destruct (c_others _ _ _ _ C w N) as [|[_ ->]]; tauto. }
  unfold sure_by. destruct Sure as [[I Miss]|[U Hit]].
  - rewrite (sum_eq (sure_of T s') g) by auto. lia.
  - pose proof (target_idle s j L U) as J.
    assert (Out : ~ In (j mod n) (pending s)).
    { intros P%(pending_ready s L). rewrite J in P. now destruct P as [[_ []]|[]]. }
    assert (N : j mod n <> v) by congruence.
    assert (Before : g (j mod n) = 0) by (unfold g, set, sure_of; apply Z.eqb_neq in N; now rewrite N, J).
    assert (After : sure_of T s' (j mod n) = sure (T + 1 - next_round s' v) (Random 1 0)).
    { unfold sure_of. rewrite (Others _ N), Next. unfold next_round. destruct (in_dec _ _ _); [easy|].
      destruct (c_others _ _ _ _ C _ N) as [(_ & _ & ->)|]; tauto. }
    rewrite (sum_eq (sure_of T s') (set g (j mod n) (sure_of T s' (j mod n)))), nodes_set; [lia|apply mod_range|].
    intros w _. unfold set at 1. destruct (Z.eqb_spec w (j mod n)) as [->|]; auto.
Qed.

Lemma sure_by_grows T s s' : delay = O -> leads start s -> leads s s' -> sure_by T s <= sure_by T s'.
Proof.
  intros D L. revert s'. apply run_ind; [easy|lia| |].
  - intros m M ? E. now rewrite sure_by_begin.
  - intros m v j m' M ? V A%allowed_pending C. pose proof (sure_by_call T M V A C). lia.
Qed.

Lemma sure_at_first s j : leads start s -> pending s = [] -> 1 <= j <= R ->
  j * count (informed_nodes s) <= sure_by (round s + 1 + ways * (j - 1)) s.
Proof.
  intros L E J. unfold count, informed_nodes. rewrite sum_filter, sum_scale. apply sum_le. intros v V%in_nodes.
  pose proof (trials s L v) as T. pose proof (idle s L v) as I. unfold informed in I.
  unfold sure_of. rewrite next_round_over by easy.
  destruct (informer s v); cbn [Z.b2z]; destruct (routines s v); try (clear I; count_trials). now destruct (proj2 I).
Qed.

Lemma sure_at_last s : pending s = [] -> sure_by (round s) s <= total picks_made s.
Proof.
  intros E. apply sum_le. intros v _. unfold sure_of. rewrite next_round_over by easy.
  destruct (routines s v); count_trials.
Qed.

End Picks.

Theorem Picks_proof : Picks.
Proof.
  intros p moves more t j s s' D J (P & E & <-) (P' & E' & T).
  rewrite (count_picks _ _ P'). rewrite (play_app _ _ _ _ P) in P'.
  assert (L : leads start s) by now exists moves. assert (L' : leads s s') by now exists more.
  now rewrite (sure_at_first s j L E J), <- T, (sure_by_grows _ s s' D L L'), (sure_at_last s' E').
Qed.
