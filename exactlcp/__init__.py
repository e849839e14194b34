from exactlcp.errors import *
from exactlcp.model.problems import LCP, QP, ParametricQP
from exactlcp.solver import solve, solve_path
from exactlcp.matrices import *
from exactlcp.formats import read,parse,write,read_all
from exactlcp.symbolic import *
__version__ = "1.0.0"
