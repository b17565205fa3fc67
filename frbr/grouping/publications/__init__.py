"""Whether two records describe one publication (Yee 5): a sum of agreements and disagreements."""
