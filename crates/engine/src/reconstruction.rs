//! From a tape, recorded at one image, to its values in the field itself.
//!
//! There are two ways. Replays at more images, with the field's reconstruction, win where a long computation has
//! a short answer. One replay in the field itself wins where few steps have huge coefficients or many parameters.
//! Nothing tells them apart beforehand, so they take turns. Both give the same values, which is why the turns may
//! go by the clock.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use c2z_algebra::Field;
use c2z_algebra::control::Control;
use c2z_field::{Image, ImageError};

use crate::numeric::{Limits, Replay, Replaying};
use crate::tuning::{FAVOURED_SHARE, HEAD_START, LONG_NUMBER_WORDS, MANY_PARAMETERS, USUAL_SHARE};

/// The replay in the field itself, between its turns.
struct Direct<'a, F: Field> {
    replaying: Replaying<'a, F>,
    started: Instant,
    /// How long it has had so far.
    spent: Duration,
    share: u32,
    /// With parameters a single row can take any time, so the clock is read after each product.
    has_parameters: bool,
    outcome: Option<Result<Vec<F::Element>, ImageError>>,
}

impl<F: Field> Direct<'_, F> {
    /// Takes a turn once it has earned as much time as all earlier turns had, and says whether it has ended.
    fn take_turn(&mut self, control: &Control) -> bool {
        let now = Instant::now();
        let earned = (now - self.started).saturating_sub(self.spent) * self.share / 16;
        if self.outcome.is_none() && now - self.started > HEAD_START && earned >= 2 * self.spent {
            let deadline = now + (earned - self.spent);
            let timed = Limits { deadline: Some(deadline), ..Limits::new(control) };
            let meter = |_| timed.check();
            let outcome =
                self.replaying.finish(Limits { meter: self.has_parameters.then_some(&meter), ..timed });
            self.outcome = Some(outcome).filter(|outcome| !matches!(outcome, Err(ImageError::Stopped)));
            self.spent += now.elapsed();
        }
        self.outcome.is_some()
    }
}

/// The outputs of `replay` for `inputs`. `known` are those at the image that `seed` draws.
pub fn reconstruct<F: Field>(
    field: &F,
    replay: &Replay,
    (inputs, seed): (&[F::Element], u64),
    known: &[<F::Image as Field>::Element],
    control: &Control,
) -> Result<Vec<F::Element>, ImageError> {
    let parameters = field.parameters().len();
    let has_long_numbers =
        parameters == 0 && inputs.iter().any(|value| field.size(value) >= LONG_NUMBER_WORDS);
    let share = if parameters >= MANY_PARAMETERS || has_long_numbers { FAVOURED_SHARE } else { USUAL_SHARE };
    let (replaying, started) = (replay.start(field, inputs), Instant::now());
    let direct = Mutex::new(Direct {
        replaying,
        started,
        spent: Duration::ZERO,
        share,
        has_parameters: parameters > 0,
        outcome: None,
    });
    let evaluate = |image: &Image<F::Image>| {
        let direct_has_ended = direct.try_lock().is_ok_and(|mut direct| direct.take_turn(control));
        if direct_has_ended || control.check().is_err() {
            return Err(ImageError::Stopped);
        }
        replay.start(&image.field, &image.elements).finish(Limits::new(control))
    };
    let through_images = field.reconstruct(inputs, seed, Some(known), &evaluate);
    direct.into_inner().unwrap_or_else(PoisonError::into_inner).outcome.unwrap_or(through_images)
}
