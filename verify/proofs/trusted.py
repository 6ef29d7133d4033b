"""The Python that runs under translated code without being translated itself.

Classes.v and Python.v say what these functions do, and only reading shows that they are right. So
each is listed with a fingerprint of the text that was read. tracing.py holds each run to this list.

After a change to one of them, compare it with Classes.v again. Then put in its new fingerprint,
which the claim's note gives.
"""

TRUSTED = {
    "problems.classic.set_cover.SetCover.__init__": "69b6c8ae91468944",
    "problems.classic.set_cover.SetCover.__post_init__": "95478589a0ec7358",
    "problems.classic.subset_sum.SubsetSum.__init__": "80a7c6d1bbfefedf",
    "problems.classic.subset_sum.SubsetSum.__post_init__": "cd1cba421f1700ba",
    "problems.classic.validation.groups_of": "ac6060939619a1d8",
    "problems.classic.vertex_cover.VertexCover.__init__": "449cf0913d51bbd9",
    "problems.classic.vertex_cover.VertexCover.__post_init__": "2938fd6be747070f",
    "problems.errors.as_dict": "47a32e25e5194f93",
    "problems.errors.explained": "90b52d747a40ed32",
    "problems.errors.listed": "7f930dc64efa0782",
    "problems.errors.located": "e30f342c78e83bf3",
    "problems.frozen.set_fields": "94f3808fe0985a75",
    "problems.knapsack.Item.__init__": "67ac7f0cf15a49d2",
    "problems.knapsack.Item.__post_init__": "ecea74ec7dd46598",
    "problems.knapsack.Knapsack.__init__": "83b651c53cadc367",
    "problems.knapsack._as_item": "f42d73cd47957b1f",
    "problems.labels.label": "2202804e5ab9d8a5",
    "problems.limits.at_most": "0c54ecb267e936c6",
    "problems.limits.require_nodes": "3a5153ceafc2ad4f",
    "problems.network.Edge.__init__": "084c950f89089310",
    "problems.network.Edge.__post_init__": "ac26f137b34d00ec",
    "problems.network.Instance.__init__": "7b5fbef6ac2de24d",
    "problems.network.Instance.__post_init__": "3387ffdb1b36f64a",
    "problems.network.Instance.restricted": "b824a352cac6533e",
    "problems.network.Solution.__init__": "5f1a01add2a01cc3",
    "problems.network.Solution.upgrade": "7ab9873041d21d6e",
    "problems.network._weights": "0d3735815e7798dc",
    "problems.network.keyed": "a94550b7d4a77fb7",
}
