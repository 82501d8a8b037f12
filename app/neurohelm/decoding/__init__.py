"""From EEG and markers to choices: estimators, evidence, evaluation and model files."""
