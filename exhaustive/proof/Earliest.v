(* A run that is done by round t has every node within reach of one of its picks, whatever the delay and the timing.
   By the bounds on the pace of picks, pick i is not made before round [earliest i]. From there the rumor moves by at
   most a node a round, in each direction in which a trial walks. *)
From Rumor Require Export Chance.
From Rumor Require Import Pace.

Section Earliest.
Context {p : params}.

(* A run that has made pick i has come to round [earliest i]. *)
Lemma earliest_round moves s i : play start moves = Some s -> 0 <= i < count (picks moves) -> earliest i <= round s.
Proof.
  intros Play Made. unfold earliest. destruct (Z.ltb_spec i (2 ^ Z.log2 n)) as [Early|Late].
  - pose proof (picks_double moves s (round s) Play (Z.le_refl _)). apply Z.log2_up_le_pow2; lia.
  - set (k := Z.max 0 (i / n - 1)).
    assert (Enough : 2 ^ Z.log2 n + n * k <= i).
    { pose proof (Z.log2_spec n n_pos). pose proof (Z.mul_div_le i n n_pos).
      unfold k. destruct (Z.max_spec 0 (i / n - 1)) as [[_ ->]|[_ ->]]; lia. }
    pose proof (picks_pace moves s (Z.log2 n) k Play (Z.log2_nonneg n) (Z.le_max_l _ _)). lia.
Qed.

(* Each pick of a run has a place in the sequence that the run follows, and is not made before that place allows. *)
Lemma pick_place x moves s t y : follows moves x -> play start moves = Some s -> In (t, y) (picks moves) ->
  exists i, 0 <= i < n * R /\ pick x i = y /\ earliest i <= t.
Proof.
  revert s. induction moves as [|last moves IH] using rev_ind; intros s Follows Play Picked.
  - destruct Picked as [[= <- <-]|[]]. pose proof (picks_at_most _ _ Play) as Few. change (count _) with 1 in Few.
    exists 0. repeat split; [easy|lia|]. now apply (earliest_round [] start).
  - destruct (play_split _ _ _ _ Play) as (m & Before & Last). pose proof (picks_last _ _ _ _ Before Last) as Split.
    rewrite Split in Picked. apply in_app_or in Picked as [Old|New]; [eauto using follows_before|].
    destruct (pick_of_move _ _ _ _ _ Last New) as [Only <-]. rewrite Only in Split. set (i := count (picks moves)).
    assert (Made : 0 <= i < count (picks (moves ++ [last]))).
    { rewrite Split, count_app. unfold i, count. cbn [length]. lia. }
    pose proof (picks_at_most _ _ Play). exists i. split; [lia|]. split; [|now apply (earliest_round _ _ _ Play)].
    rewrite (follows_pick _ _ _ Follows Made), Split, map_app. unfold i, count.
    rewrite Nat2Z.id, <- (map_length snd). apply nth_middle.
Qed.

End Earliest.

Lemma within_reach {p : params} x T t u : broadcast_time x T -> T <= t ->
  exists i, 0 <= i < n * R /\ in_arc (u - (t - earliest i)) (span t i) (pick x i) = true.
Proof.
  intros (moves & s & Follows & Run & Done & _) Later.
  destruct (Affected_proof p moves T s u Run (Done u)) as (d & y & label & Picked & Past & Same & Near).
  destruct (pick_place x moves s _ _ Follows (proj1 Run) Picked) as (i & Place & <- & Earliest).
  exists i. split; [easy|]. apply in_arc_spec. exists label. split; [easy|].
  unfold span. destruct (Z.leb_spec (earliest i) t); [|lia]. turns; lia.
Qed.
