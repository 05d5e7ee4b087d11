// Package reduced explores every run of the reversing and hybrid protocols on
// packed states that forget whatever cannot change who is informed when: node
// ids, the ring's rotation, and callers that can inform nobody.
//
// README.md argues each reduction. The tests hold one round of this
// package equal to one round of the reference, through [machine.abstract].
package reduced
