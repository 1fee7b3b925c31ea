"""Excel workbooks: results to hand over, and parameter sheets that open again as the study."""
