"""statsmodels' GLM, without the arrays that it leaves behind."""

from typing import Any

from statsmodels.genmod.generalized_linear_model import GLM


class TidyGlm(GLM):
    """Each round's result refers to itself and to a copy of the design, so only a collection of garbage
    would free it. The window runs none while it works, and the command runs too few.
    """

    def _update_history(self, last_round: Any, mu: Any, history: Any) -> Any:
        history = super()._update_history(last_round, mu, history)
        last_round.model = None
        return history
