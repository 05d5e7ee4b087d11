(* A run that is not done by round H has a history. Cut it at the end of each round up to H, and read off
   who is informed and how many picks are made. Each field of the history is then a fact about runs, applied to one
   or two of the cuts. *)
From Rumor Require Export History.
From Rumor Require Import Pace Holes.

Section Histories.
Context {p : params}.

Definition informed_by_round (moves : list move) (t u : Z) := if informer (state_at moves t) u then true else false.
Definition picks_by_round (moves : list move) (t : Z) := count (picks (up_to t moves)).

Lemma informed_by_round_true moves t u : informed_by_round moves t u = true <-> informed (state_at moves t) u.
Proof. unfold informed_by_round, informed. now destruct (informer _ _). Qed.

Lemma informed_by_round_false moves t u : informed_by_round moves t u = false <-> ~ informed (state_at moves t) u.
Proof. now rewrite <- informed_by_round_true, not_true_iff_false. Qed.

Section Run.
Context {moves : list move} {T : Z} {s : state} (Run : run_to moves T s).

Lemma round_at t : 0 <= t <= T -> round (state_at moves t) = t.
Proof. apply (run_up_to t Run). Qed.

Lemma end_at t : 0 <= t <= T -> end_of_round (state_at moves t).
Proof. intros Range. apply (run_ends_round (run_up_to t Run Range)). Qed.

Lemma play_at t : 0 <= t <= T -> play start (up_to t moves) = Some (state_at moves t).
Proof. apply (run_up_to t Run). Qed.

(* What must happen within k rounds of a cut has happened at the cut k rounds later. *)
Lemma deadline_met t k u : 0 <= t -> 0 <= k -> t + k <= T ->
  within (state_at moves t) u k -> informed (state_at moves (t + k)) u.
Proof.
  intros Started Ahead Covered Within. apply Within.
  - destruct (up_to_grows t (t + k) moves) as [more Split]; [lia|]. exists more.
    rewrite <- (play_app start (up_to t moves)), <- Split; apply play_at; lia.
  - apply end_at. lia.
  - rewrite !round_at; lia.
Qed.

(** * The fields of the history *)

Lemma run_spreads t k u v : 0 <= t -> t + k <= T -> informed (state_at moves t) u -> u <= v <= u + k ->
  informed (state_at moves (t + k)) v.
Proof.
  intros Started Covered Informed Near. apply deadline_met; [lia..|].
  apply (within_later _ _ (v - u)); [|lia]. apply from_left; [apply end_at; lia|easy|lia].
Qed.

Lemma run_picked x t i : follows moves x -> 0 <= t <= T -> 0 <= i < picks_by_round moves t ->
  informed (state_at moves t) (pick x i).
Proof.
  intros Follows Play%play_at Made. destruct (up_to_begins t moves) as [more Split].
  rewrite Split in Follows. apply (follows_before _ _ _ _ Play) in Follows.
  rewrite (follows_pick _ _ _ Follows Made). apply (picked_informed _ _ Play), nth_In.
  rewrite map_length. unfold picks_by_round, count in Made. lia.
Qed.

Lemma run_made t : 0 <= t <= T -> 1 <= picks_by_round moves t <= 2 ^ t.
Proof.
  intros Range. split.
  - unfold picks_by_round, picks, count. cbn [length]. lia.
  - apply (picks_double _ _ _ (play_at t Range)). now rewrite round_at.
Qed.

Lemma run_grows t t' : 0 <= t <= t' -> t' <= T -> picks_by_round moves t <= picks_by_round moves t'.
Proof.
  intros Earlier Covered. unfold picks_by_round. destruct (up_to_grows t t' moves) as [more ->]; [easy|].
  rewrite (picks_app _ _ _ (play_at t ltac:(lia))), count_app. unfold count. lia.
Qed.

Lemma run_blocks t j : delay = O -> 0 <= t -> 1 <= j <= R -> t + 1 + ways * (j - 1) <= T ->
  j * informed_count (informed_by_round moves) t <= picks_by_round moves (t + 1 + ways * (j - 1)).
Proof.
  intros NoDelay Started Trial Covered. set (t' := t + 1 + ways * (j - 1)) in *.
  assert (Later : t <= t') by (unfold t'; turns; lia).
  pose proof (run_up_to t Run ltac:(lia)) as First. pose proof (run_up_to t' Run ltac:(lia)) as Second.
  unfold picks_by_round. destruct (up_to_grows t t' moves Later) as [more Split]. rewrite Split in *.
  exact (Picks_proof p _ _ _ _ _ _ NoDelay Trial First Second).
Qed.

Lemma run_history x H : as_in_paper -> follows moves x -> H <= T ->
  history x H (informed_by_round moves) (picks_by_round moves).
Proof.
  intros [NoDelay Rule] Follows Covered. split.
  - intros t u v Same. unfold informed_by_round. now rewrite (informer_same _ _ _ Same).
  - intros t k u v Started Ends. rewrite !informed_by_round_true. apply run_spreads; lia.
  - intros t i Range Made. apply informed_by_round_true, run_picked; [easy|lia|easy].
  - intros t Range. apply run_made. lia.
  - intros t t' Earlier Ends. apply run_grows; lia.
  - intros t j Started Trial Ends. apply run_blocks; [easy|lia..].
  - intros t k u Reverses Started Ahead <- Uninformed%informed_by_round_false.
    destruct (hole_around (state_at moves t) u k Reverses (Rule Reverses)) as (b & g & Near & Trail & Hole).
    + apply end_at. lia.
    + easy.
    + contradict Uninformed. apply deadline_met; [lia..|easy].
    + rewrite round_at in Trail by lia. exists b, g. do 2 (split; [easy|]).
      intros v Inside. now apply informed_by_round_false, Hole.
Qed.

End Run.
End Histories.

Lemma late_history {p : params} x T H : as_in_paper -> broadcast_time x T -> 0 <= H < T ->
  exists knows made u, history x H knows made /\ 0 <= u < n /\ knows H u = false.
Proof.
  intros Paper (moves & s & Follows & Run & _ & First) Range.
  destruct (done_or_not (state_at moves H)) as [Done|(u & Node & Uninformed%informed_by_round_false)].
  - destruct (up_to_begins H moves) as [more Split].
    destruct (First _ _ H _ Split (run_up_to H Run ltac:(lia))); easy.
  - exists (informed_by_round moves), (picks_by_round moves), u. split; [|easy].
    apply (run_history Run); [easy..|lia].
Qed.
