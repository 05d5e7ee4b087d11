(* How many nodes all picks together can inform by round log2 n + D.

   Cut the picks into R blocks of n. Each block comes [ways] rounds after the one before, so the spans fall by ways^2
   from block to block, and those of the J blocks that come in time form an arithmetic series. The first picks are
   made before round log2 n, but their number only doubles in each round, so their head starts sum to at most n. *)
From Rumor Require Export Counting FarNodes.

(** * Sums over ranges *)

Lemma sum_last f a b : a <= b -> sum f (range a b) = sum f (range a (b - 1)) + f b.
Proof. intros ->%range_last. induction (range a (b - 1)); cbn [sum app]; lia. Qed.

Lemma sum_first f b : 0 <= b -> sum f (range 0 b) = f 0 + sum f (range 1 b).
Proof.
  revert b. apply natlike_ind; [reflexivity|]. intros b Nonneg IH.
  rewrite !(sum_last f _ (Z.succ b)) by lia. replace (Z.succ b - 1) with b; lia.
Qed.

Definition sum_below (m : Z) (f : Z -> Z) : Z := sum f (range 0 (m - 1)).

Lemma sum_below_succ m f : 0 <= m -> sum_below (Z.succ m) f = sum_below m f + f m.
Proof. intros Nonneg. unfold sum_below. replace (Z.succ m - 1) with m by lia. now apply sum_last. Qed.

(* A sum whose terms are constant on each block. *)
Lemma sum_below_blocks size blocks g : 0 < size -> 0 <= blocks ->
  sum_below (size * blocks) (fun i => g (i / size)) = size * sum_below blocks g.
Proof.
  intros Size. set (f i := g (i / size)).
  assert (Block : forall j, 0 <= j -> forall k, 0 <= k -> k <= size ->
    sum_below (size * j + k) f = sum_below (size * j) f + k * g j).
  { intros j J. refine (natlike_ind _ _ _); [rewrite Z.add_0_r; lia|]. intros k K IH Within.
    rewrite Z.add_succ_r, sum_below_succ, IH by lia.
    unfold f at 2. rewrite <- (Z.div_unique (size * j + k) size j k); lia. }
  revert blocks. apply natlike_ind; [rewrite Z.mul_0_r; change (sum_below 0 _) with 0; lia|]. intros j J IH.
  rewrite Z.mul_succ_r, Block, sum_below_succ; lia.
Qed.

(* The positive terms of a falling arithmetic series are its first J. *)
Lemma falling_series first step m : 0 <= first -> 0 <= step -> 1 <= m ->
  exists J, 1 <= J <= m /\ (J < m -> first <= step * J) /\
    2 * sum_below m (fun j => Z.max 0 (first - step * j)) = J * (2 * first - step * (J - 1)).
Proof.
  intros First Step. revert m. apply Z.le_ind; [now intros ? ? ->| |].
  - exists 1. change (sum_below 1 ?f) with (f 0 + 0). cbv beta. lia.
  - intros m Nonempty (J & Within & Ended & Sum). rewrite sum_below_succ by lia.
    assert (Falls : step * J <= step * m) by (apply Z.mul_le_mono_nonneg_l; lia).
    destruct (Z.le_gt_cases first (step * J)) as [Over|Positive].
    + exists J. lia.
    + assert (J = m) as -> by lia. exists (Z.succ m). lia.
Qed.

(** * Head starts *)

(* By how many rounds pick i can come before round L. *)
Definition head_start (L i : Z) : Z := Z.max 0 (L - Z.log2_up (i + 1)).

(* One more round adds 1 to the head start of each of the first 2^L picks. *)
Lemma head_starts_succ L m : 0 <= L -> 0 <= m ->
  sum_below m (head_start (Z.succ L)) = sum_below m (head_start L) + Z.min m (2 ^ L).
Proof.
  intros Nonneg. revert m. apply natlike_ind.
  - change (sum_below 0 _) with 0. lia.
  - intros m M IH. rewrite !sum_below_succ, IH by easy.
    pose proof (Z.log2_up_le_pow2 (m + 1) L). unfold head_start. lia.
Qed.

Lemma head_starts_le L m : 0 <= L -> 0 <= m -> sum_below m (head_start L) <= 2 ^ L.
Proof.
  intros Nonneg M. revert L Nonneg. apply natlike_ind.
  - revert m M. apply natlike_ind; [easy|]. intros m M IH. rewrite sum_below_succ by easy.
    pose proof (Z.log2_up_nonneg (m + 1)). unfold head_start at 2. lia.
  - intros L Nonneg IH. rewrite head_starts_succ, Z.pow_succ_r; lia.
Qed.

(** * Spans *)

Section Spans.
Context {p : params}.

Lemma span_within t i : 0 <= t -> 0 <= span t i <= 2 * t + 1.
Proof. pose proof (span_limits t i). pose proof (earliest_not_negative i). lia. Qed.

(* What a pick of block j spans at most, apart from its head start. *)
Definition block_span (D j : Z) : Z := Z.max 0 (ways * D + 3 - ways * ways * j).

(* A head start counts once in each direction. *)
Lemma span_le D i : 0 <= i ->
  span (Z.log2 n + D) i <= block_span D (i / n) + (head_start (Z.log2 n) i + head_start (Z.log2 n) i).
Proof.
  intros Nonneg. pose proof (Z.log2_spec n n_pos) as Log. unfold span, earliest, block_span, head_start, ways.
  destruct (Z.ltb_spec i (2 ^ Z.log2 n)) as [Early|_].
  - rewrite Z.div_small by lia. destruct (_ <=? _), protocol; lia.
  - destruct (_ <=? _), protocol; lia.
Qed.

Lemma spans_le_blocks D : 0 <= D ->
  sum (span (Z.log2 n + D)) (range 1 (n * R - 1)) <= n * (sum_below R (block_span D) + 2).
Proof.
  intros Nonneg. pose proof valid as Valid. pose proof (Z.log2_nonneg n) as Log.
  apply Z.le_trans with (sum_below (n * R) (span (Z.log2 n + D))).
  - unfold sum_below. rewrite sum_first by nia. pose proof (span_within (Z.log2 n + D) 0). lia.
  - assert (Heads : sum_below (n * R) (head_start (Z.log2 n)) <= n).
    { rewrite head_starts_le by lia. apply Z.log2_spec, n_pos. }
    rewrite Z.mul_add_distr_l, <- sum_below_blocks by lia. unfold sum_below in *.
    rewrite sum_le by (intros i I%in_range; apply span_le, I).
    rewrite !sum_add. lia.
Qed.

(* Here y is ways * J, the rounds that the J blocks take. *)
Theorem spans_le D : 0 <= D -> exists y, 1 <= y <= ways * R /\
  2 * sum (span (Z.log2 n + D)) (range 1 (n * R - 1)) <= n * (y * (2 * D - y + 12)).
Proof.
  intros Nonneg. pose proof valid as Valid. pose proof one_or_two_ways as Ways.
  destruct (falling_series (ways * D + 3) (ways * ways) R) as (J & Within & _ & Series); [lia..|].
  fold (block_span D) in Series. exists (ways * J). split; [lia|].
  apply Z.le_trans with (n * (2 * sum_below R (block_span D) + 4)).
  - pose proof (spans_le_blocks D Nonneg). lia.
  - apply Z.mul_le_mono_nonneg_l; [lia|]. rewrite Series. destruct Ways as [-> | ->]; lia.
Qed.

End Spans.
