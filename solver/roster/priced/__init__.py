"""The priced row search: each worker in turn takes their cheapest row, at prices that lead to the demand."""
