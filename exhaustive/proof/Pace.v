(* How fast a run can make picks. A round has no more picks than callers, and those at most double from round to round.
   A node's picks are at least [ways] rounds apart, and it has only R of them. *)
From Rumor Require Export Prefixes.

Section Pace.
Context {p : params}.

Lemma picks_at_most moves s : play start moves = Some s -> count (picks moves) <= n * R.
Proof.
  intros Play. rewrite (count_picks _ _ Play), <- nodes_const. apply sum_le. intros v _.
  pose proof valid. pose proof (trials s (play_leads Play) v) as Trial.
  destruct (routines s v); cbn [picks_made in_trial] in *; lia.
Qed.

(** * Doubling *)

(* Each node that has yet to call in this round can add a pick. *)
Lemma picks_and_pending moves s : play start moves = Some s -> count (picks moves) + count (pending s) <= 2 ^ round s.
Proof.
  revert moves s. apply (picks_ind (fun made s => count made + count (pending s) <= 2 ^ round s)).
  - easy.
  - intros made s Leads IH Over. rewrite Over in IH. change (count []) with 0 in IH.
    pose proof (callers_at_most s). pose proof (doubling s Leads). cbn [round begin_round].
    rewrite Z.pow_add_r; [lia|now apply round_nonneg|easy].
  - intros made s v j s' _ IH _ Fewer%(remove_length_lt Z.eq_dec) Called.
    rewrite (c_round _ _ _ _ Called), (c_pending _ _ _ _ Called), count_app.
    assert (One : count (pick_of s (Call v j)) <= 1) by (cbn [pick_of]; now destruct (routines s v)).
    unfold count in *. lia.
Qed.

Lemma picks_double moves s t : play start moves = Some s -> round s <= t -> count (picks moves) <= 2 ^ t.
Proof.
  intros Bound%picks_and_pending Later%(Z.pow_le_mono_r 2); [|easy]. unfold count in *. lia.
Qed.

(** * A node's picks are [ways] rounds apart *)

(* A node makes at least this many calls before its next pick. *)
Definition walk_left (r : routine) := if walks r then ways - 1 else 0.

(* The round before which node v cannot pick again, less [ways] rounds for each pick that it has made.
   No move lowers it. *)
Definition slack (s : state) (v : Z) :=
  next_round s v + walk_left (routines s v) - ways * picks_made (routines s v).

Lemma slack_call s r j r' : outcome s r j r' -> in_trial r ->
  walk_left r - ways * picks_made r <= 1 + walk_left r' - ways * picks_made r'.
Proof.
  intros Outcome Trial. unfold walk_left.
  destruct Outcome; turns; cbn [walks picks_made in_trial] in *; lia.
Qed.

Lemma slack_grows s s' w : leads start s -> leads s s' -> slack s w <= slack s' w.
Proof.
  intros Leads. revert s'. apply run_ind; [easy|lia| |].
  - intros m _ -> _. pose proof (next_round_begin m w) as Next. unfold slack, walk_left. cbn [routines begin_round].
    destruct (routines m w) as [|? []| | |]; cbn [sit_out walks picks_made]; lia.
  - intros m v j m' Reached -> _ Pending%allowed_pending Called. unfold slack.
    destruct (next_round_call Pending Called) as (Now & Next & Others). destruct (Z.eq_dec w v) as [->|Other].
    + pose proof (slack_call _ _ _ _ (c_outcome _ _ _ _ Called) (trials m Reached v)). lia.
    + rewrite (Others w Other).
      destruct (c_others _ _ _ _ Called w Other) as [(Uninformed & -> & ->)|[_ ->]]; [|easy].
      now rewrite (target_idle m j Reached Uninformed).
Qed.

Lemma node_pace s s' k v : end_of_round s -> leads s s' -> round s' <= round s + ways * k ->
  picks_made (routines s' v) <= picks_made (routines s v) + k.
Proof.
  intros [Leads Over] Onward Soon. pose proof (slack_grows s s' v Leads Onward) as Slack.
  unfold slack, next_round, walk_left, ways in *. rewrite Over in Slack.
  destruct (in_dec _ v []); [easy|].
  destruct (in_dec _ _ _), (walks (routines s v)), (walks (routines s' v)), protocol; lia.
Qed.

Lemma total_pace s s' k : end_of_round s -> leads s s' -> round s' <= round s + ways * k ->
  total picks_made s' <= total picks_made s + n * k.
Proof.
  intros End Onward Soon. rewrite <- nodes_const. unfold total.
  induction nodes as [|v rest IH]; cbn [sum]; [easy|]. pose proof (node_pace s s' k v End Onward Soon). lia.
Qed.

(* After any round t, every [ways] rounds add at most n picks. *)
Lemma picks_pace moves s t k : play start moves = Some s -> 0 <= t -> 0 <= k -> round s <= t + ways * k ->
  count (picks moves) <= 2 ^ t + n * k.
Proof.
  intros Play Started Blocks Soon. destruct (Z.le_gt_cases (round s) t) as [Early|Late].
  - pose proof (picks_double moves s t Play Early). pose proof n_pos. nia.
  - destruct (passes start s t (play_leads Play)) as (m & [before Before] & Onward & Over & <-); [easy|].
    pose proof (picks_double before m (round m) Before (Z.le_refl _)) as Doubled.
    rewrite (count_picks _ _ Before) in Doubled. rewrite (count_picks _ _ Play).
    pose proof (total_pace m s k (conj (play_leads Before) Over) Onward Soon). lia.
Qed.

End Pace.
