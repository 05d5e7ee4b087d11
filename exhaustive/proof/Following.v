(* The statements on probability are not empty. A run has at most nR picks, so a sequence never runs out: whoever calls
   next, the run can go on following it. So it can complete each round, and it is done by round n-1. *)
From Rumor Require Import Pace.

Section Following.
Context {p : params}.

(* The caller takes the first unused pick, if it needs one. *)
Lemma follow_call x moves s v : sequence x -> follows moves x -> play start moves = Some s -> In v (allowed s) ->
  exists y, follows (moves ++ [Call v y]) x.
Proof.
  intros [Length _] [unused Follows] Play Allowed. set (y := hd 0 unused). exists y.
  pose proof (play_call s v y Allowed) as Last.
  assert (Few : count (picks (moves ++ [Call v y])) <= n * R).
  { apply (picks_at_most _ (call s v y)). now rewrite (play_app _ _ _ _ Play). }
  unfold follows. rewrite (picks_last _ _ _ _ Play Last) in *. cbn [pick_of] in *.
  destruct (routines s v); try (rewrite app_nil_r; now exists unused).
  destruct unused as [|next unused].
  - (* The run would have a pick too many. *)
    apply (f_equal (@length Z)) in Follows. rewrite app_nil_r, map_length in Follows.
    rewrite count_app in Few. unfold count in *. cbn [length] in *. lia.
  - exists unused. now rewrite map_app, <- app_assoc.
Qed.

Lemma nobody_allowed s : allowed s = [] -> pending s = [].
Proof. unfold allowed. destruct random_last; [|easy]. now destruct (filter _ _). Qed.

Lemma follow_round x moves s : sequence x -> follows moves x -> play start moves = Some s ->
  exists more s', follows (moves ++ more) x /\ run_to (moves ++ more) (round s) s'.
Proof.
  intros Sequence. revert moves.
  induction s as [s IH] using (induction_ltof1 _ (fun s => length (pending s))). intros moves Follows Play.
  destruct (allowed s) as [|v others] eqn:Callers.
  - exists [], s. rewrite app_nil_r. now apply nobody_allowed in Callers.
  - assert (Allowed : In v (allowed s)) by (rewrite Callers; now left).
    destruct (follow_call x moves s v Sequence Follows Play Allowed) as [y Further].
    destruct (IH (call s v y)) with (2 := Further) as (more & s' & Rest).
    + unfold ltof, call. destruct (algorithm1 _ _ _). now apply remove_length_lt, allowed_pending.
    + rewrite (play_app _ _ _ _ Play). now apply play_call.
    + rewrite call_round, <- app_assoc in Rest. eauto.
Qed.

Lemma follow_next_round x moves t s : sequence x -> follows moves x -> run_to moves t s ->
  exists more s', follows (moves ++ more) x /\ run_to (moves ++ more) (t + 1) s'.
Proof.
  intros Sequence Follows (Play & Over & <-).
  assert (Begin : play s [BeginRound] = Some (begin_round s)) by (cbn; now rewrite Over).
  destruct (follow_round x (moves ++ [BeginRound]) (begin_round s) Sequence) as (more & s' & Rest).
  - unfold follows. now rewrite (picks_last _ _ _ _ Play Begin), app_nil_r.
  - now rewrite (play_app _ _ _ _ Play).
  - rewrite <- app_assoc in Rest. eauto.
Qed.

(* Of two beginnings of a run that end a round, the one with the earlier round leads to the other. *)
Lemma earlier_leads before after moves more t t' s s' : moves ++ more = before ++ after ->
  run_to before t s -> run_to moves t' s' -> t <= t' -> leads s s'.
Proof.
  intros [between [[-> _]|[-> _]]]%app_eq_app (Play & _ & <-) (Play' & Over & <-) Earlier.
  - rewrite (play_app _ _ _ _ Play) in Play'. now exists between.
  - rewrite (play_app _ _ _ _ Play') in Play.
    destruct (round_over s' s Over (play_leads Play)) as [->|]; [apply leads_refl|lia].
Qed.

Lemma follow_until x moves s : sequence x -> follows moves x -> play start moves = Some s -> forall t, round s <= t ->
  exists more s', follows (moves ++ more) x /\ run_to (moves ++ more) t s'.
Proof.
  intros Sequence Follows Play. apply Zlt_lower_bound_ind. intros t IH Later.
  destruct (Z.eq_dec t (round s)) as [->|Beyond]; [now apply follow_round|].
  destruct (IH (t - 1)) as (more & m & Follows' & Run); [lia|].
  destruct (follow_next_round x _ _ _ Sequence Follows' Run) as (last & s' & Rest).
  rewrite <- app_assoc, Z.sub_add in Rest. eauto.
Qed.

Lemma done_in_the_end moves t s : run_to moves t s -> n - 1 <= t -> done s.
Proof. intros Run Late u. apply (Termination_proof p s (run_ends_round Run)). now destruct Run as (_ & _ & ->). Qed.

(** * The first round at whose end a run is done *)

Lemma first_done x moves more t s s' : follows (moves ++ more) x ->
  run_to moves t s -> ~ done s -> run_to (moves ++ more) (t + 1) s' -> done s' -> broadcast_time x (t + 1).
Proof.
  intros Follows Run Going Run' Done. exists (moves ++ more), s'. do 3 (split; [easy|]).
  intros before after t' m Split Before Earlier Early. apply Going. intros u.
  apply (informed_stays m); [apply (run_ends_round Before)|apply Early|].
  apply (earlier_leads _ _ _ _ _ _ _ _ Split Before Run). lia.
Qed.

(* Follow x round by round, until the run is done. *)
Lemma time_after x t : sequence x -> forall moves s, follows moves x -> run_to moves t s -> ~ done s ->
  exists T, broadcast_time x T /\ t < T.
Proof.
  intros Sequence. induction t as [t IH] using (induction_ltof1 _ (fun t => Z.to_nat (n - 1 - t))).
  intros moves s Follows Run Going.
  destruct (Z_le_gt_dec (n - 1) t) as [Late|Early]; [now destruct Going; apply (done_in_the_end moves t)|].
  destruct (follow_next_round x moves t s Sequence Follows Run) as (more & s' & Follows' & Run').
  destruct (done_or_not s') as [Done|(u & _ & Uninformed)].
  - exists (t + 1). split; [now apply (first_done x moves more t s s')|lia].
  - destruct (IH (t + 1)) with (2 := Follows') (3 := Run') as (T & Time & Later); [unfold ltof; lia|auto|].
    exists T. split; [easy|lia].
Qed.

Lemma previous_round moves : forall s, play start moves = Some s -> 0 < round s ->
  exists before after m, moves = before ++ after /\ run_to before (round s - 1) m.
Proof.
  induction moves as [|last moves IH] using rev_ind; [now intros s [= <-]|].
  intros s (m & Play & Last)%play_split Started. cbn [play] in Last. destruct last as [|v y]; cbn [step] in Last.
  - destruct (pending m) eqn:Over; [injection Last as <-|easy].
    exists moves, [BeginRound], m. repeat split; [easy..|cbn; lia].
  - destruct (existsb _ _); [injection Last as <-|easy]. rewrite call_round in *.
    destruct (IH m Play Started) as (before & after & m' & -> & Run).
    exists before, (after ++ [Call v y]), m'. now rewrite app_assoc.
Qed.

(* Go back round by round, while the run is done. *)
Lemma time_by x t : 0 <= t -> forall moves s, follows moves x -> run_to moves t s -> done s ->
  exists T, broadcast_time x T /\ T <= t.
Proof.
  revert t. refine (natlike_ind _ _ _).
  - intros moves s Follows Run Done. exists 0. split; [|easy]. exists moves, s. do 3 (split; [easy|]).
    intros before after t m _ (Started%play_leads%round_nonneg & _ & <-). lia.
  - intros t Nonneg IH moves s Follows Run Done. pose proof Run as (Play & _ & Round).
    destruct (previous_round moves s Play) as (before & after & m & -> & Before); [lia|].
    replace (round s - 1) with t in Before by lia.
    destruct (done_or_not m) as [Early|(u & _ & Uninformed)].
    + destruct (IH before m) as (T & Time & Earlier); [|easy..|exists T; split; [easy|lia]].
      destruct Follows as [unused Follows]. rewrite (picks_app _ _ _ (proj1 Before)), map_app, <- app_assoc in Follows.
      eexists. exact Follows.
    + exists (t + 1). split; [apply (first_done x before after t m s); auto|lia].
Qed.

Lemma time_shown x moves s t : sequence x -> follows moves x -> run_to moves t s ->
  exists T, broadcast_time x T /\ (done s <-> T <= t).
Proof.
  intros Sequence Follows Run. destruct (done_or_not s) as [Done|(u & _ & Uninformed)].
  - assert (Nonneg : 0 <= t) by now destruct Run as (Started%play_leads%round_nonneg & _ & <-).
    destruct (time_by x t Nonneg moves s Follows Run Done) as (T & Time & Earlier). now exists T.
  - destruct (time_after x t Sequence moves s Follows Run) as (T & Time & Later); [auto|].
    exists T. split; [easy|]. split; [intros Done; now destruct Uninformed|lia].
Qed.

End Following.

Theorem AnyOrder_proof : AnyOrder.
Proof. exact @follow_call. Qed.

Theorem Followed_proof : Followed.
Proof.
  intros p x Sequence. split; [|split].
  - destruct (time_shown x [] start 0 Sequence) as (T & Time & _); [now exists x|easy|now exists T].
  - intros moves s t Follows Play Later.
    destruct (follow_until x moves s Sequence Follows Play t Later) as (more & s' & Follows' & Run).
    exists more, s'. eauto using done_in_the_end.
  - intros moves s t. now apply time_shown.
Qed.

(* Fill up the run's picks with node 0. *)
Theorem Covered_proof : Covered.
Proof.
  intros p moves s Few%picks_at_most Nodes. set (unused := repeat 0 (Z.to_nat (n * R - count (picks moves)))).
  exists (map snd (picks_from start moves) ++ unused). split; [split|now exists unused].
  - unfold unused, count, picks in *. rewrite app_length, map_length, repeat_length. cbn [length] in *. lia.
  - apply Forall_app. split; [apply (Forall_inv_tail Nodes)|].
    apply Forall_forall. intros v ->%repeat_spec. pose proof n_pos. lia.
Qed.
