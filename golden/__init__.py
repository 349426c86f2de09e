"""The numbers printed in the paper, our stored results, and the paper's claims."""
