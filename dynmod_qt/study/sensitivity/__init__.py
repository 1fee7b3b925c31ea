"""What a sensitivity analysis can vary and can study, derived from the declarations."""
